import { Matrix } from "@hra/core";
import { checkLimit, MAX_ENTRIES, show } from "@hra/core/internal";
import { type Checked, narrowest } from "@hra/structured/internal";
import { checkDenseSize, counted, malformed, ONLY_REAL } from "./faults.ts";
import { isEntry, NumberList, parseNumber, whyNotEntry } from "./numbers.ts";
import type { Context } from "./options.ts";
import { linesOf } from "./text.ts";

/** The largest order of a coordinate file that is kept as bands. */
const MAX_BANDED_ORDER = 10_000_000;

/** For each symmetry, the factor that gives entry (j, i) from entry (i, j); 0 where the two are unrelated. */
const MIRRORS = new Map([
  ["general", 0],
  ["symmetric", 1],
  ["hermitian", 1],
  ["skew-symmetric", -1],
]);

interface Fields {
  readonly line: number;
  readonly fields: string[];
}

interface Header {
  readonly isCoordinate: boolean;
  readonly isPattern: boolean;
  readonly mirror: number;
  readonly nrows: number;
  readonly ncols: number;
  /** How many entries are stored. */
  readonly count: number;
}

/** Reads the Matrix Market exchange format (Boisvert, Pozo and Remington 1996). */
export function parseMatrixMarket(text: string, context: Context): Checked {
  const lines = fieldsOf(text);
  const header = parseHeader(lines);
  const { isCoordinate, isPattern, count } = header;
  const width = isCoordinate ? (isPattern ? 2 : 3) : 1;
  // The list grows with what the file holds, not with what its header claims.
  const numbers = new NumberList();
  const checkPosition = positionCheck(header);
  for (const { line, fields } of lines) {
    if (numbers.length === count * width) throw malformed(`the size line promises only ${entries(count)}`, { line });
    if (fields.length !== width) {
      throw malformed(`an entry here is ${counted(width, "number")}, but this line has ${fields.length}`, { line });
    }
    const values = fields.map(parseNumber);
    for (let k = 0; k < width; k++) {
      if (!isEntry(values[k], context.finite)) throw malformed(whyNotEntry(fields[k]), { line, column: k + 1 });
      numbers.push(values[k]);
    }
    if (isCoordinate) checkPosition(values, line);
  }
  if (numbers.length < count * width) {
    throw malformed(`the size line promises ${entries(count)}, but the file ends after ${numbers.length / width}`);
  }
  if (isCoordinate) return fromCoordinates(header, numbers.view(), context);
  return { type: "dense", rows: fromColumns(header, numbers.view()) };
}

function entries(count: number): string {
  return counted(count, "entry", "entries");
}

/** The banner, and then every line that is neither blank nor a comment. */
function* fieldsOf(text: string): Generator<Fields, undefined> {
  let isBanner = true;
  for (const { line, text: raw } of linesOf(text)) {
    const trimmed = raw.trim();
    if (trimmed === "" || (trimmed.startsWith("%") && !isBanner)) continue;
    isBanner = false;
    yield { line, fields: trimmed.split(/\s+/) };
  }
}

function parseHeader(lines: Iterator<Fields, undefined>): Header {
  const banner = lines.next().value ?? { line: 1, fields: [] };
  const [mark = "", object, layout, field, symmetry = "general"] = banner.fields.map((word) => word.toLowerCase());
  if (!/^%%?matrixmarket$/.test(mark) || field === undefined) {
    throw malformed("a Matrix Market file opens with a line like %%MatrixMarket matrix array real general", banner);
  }
  if (field === "complex") throw malformed(`the entries are complex, and ${ONLY_REAL}`, banner);
  const checkWord = (word: string, choices: string[]): void => {
    if (!choices.includes(word)) throw malformed(`${show(word)} must be ${choices.join(" or ")}`, banner);
  };
  const isCoordinate = layout === "coordinate";
  checkWord(object, ["matrix"]);
  checkWord(layout, ["array", "coordinate"]);
  checkWord(field, ["real", "double", "integer", "unsigned-integer", ...(isCoordinate ? ["pattern"] : [])]);
  checkWord(symmetry, [...MIRRORS.keys()]);
  const mirror = MIRRORS.get(symmetry) ?? 0;

  const sizeLine = lines.next().value;
  const sizes = sizeLine?.fields.map(parseNumber) ?? [];
  if (sizes.length !== (isCoordinate ? 3 : 2) || !sizes.every((size) => Number.isInteger(size) && size >= 0)) {
    const wanted = isCoordinate ? "rows, columns and entries" : "rows and columns";
    throw malformed(`the line after the comments must give the numbers of ${wanted}`, sizeLine);
  }
  const [nrows, ncols] = sizes;
  if (mirror !== 0 && nrows !== ncols) throw malformed(`a ${symmetry} matrix cannot be ${nrows}×${ncols}`, sizeLine);
  if (isCoordinate && nrows === ncols) checkLimit("the order of the matrix", nrows, MAX_BANDED_ORDER);
  else checkDenseSize(nrows, ncols);
  const count = sizes[2] ?? (mirror === 0 ? nrows * ncols : (nrows * (nrows + mirror)) / 2);
  return { isCoordinate, isPattern: field === "pattern", mirror, nrows, ncols, count };
}

/** Makes the check of each coordinate entry against the header, and against the triangle of the entries before it. */
function positionCheck({ nrows, ncols, mirror }: Header): (entry: number[], line: number) => void {
  let triangle = 0;
  return ([i, j, value = 1], line) => {
    if (!(Number.isInteger(i) && Number.isInteger(j) && i >= 1 && j >= 1 && i <= nrows && j <= ncols)) {
      throw malformed(`a ${nrows}×${ncols} matrix has no entry (${i}, ${j}); indices start at 1`, { line });
    }
    if (mirror < 0 && i === j && value !== 0) {
      const cause = `entry (${i}, ${i}) is ${value}, but a skew-symmetric matrix has a zero diagonal`;
      throw malformed(`${cause}; remove the entry, or store both triangles as general`, { line });
    }
    if (mirror !== 0 && triangle * (i - j) < 0) {
      const cause = `entry (${i}, ${j}) is across the diagonal from earlier ones, but the banner promises one triangle`;
      throw malformed(`${cause}; if both are stored, end the banner with general`, { line });
    }
    triangle ||= Math.sign(i - j);
  };
}

/** The array layout runs down the columns; with a symmetry, down those of the lower triangle. */
function fromColumns({ nrows, ncols, mirror }: Header, values: Float64Array): Matrix {
  if (mirror === 0) return new Matrix(nrows, ncols, values.slice());
  const matrix = new Matrix(nrows, ncols);
  for (let j = 0, k = 0; j < ncols; j++) {
    for (let i = mirror < 0 ? j + 1 : j; i < nrows; i++, k++) {
      matrix.set(j, i, mirror * values[k]);
      matrix.set(i, j, values[k]);
    }
  }
  return matrix;
}

function fromCoordinates(header: Header, numbers: Float64Array, context: Context): Checked {
  const { nrows, ncols, mirror, isPattern } = header;
  const forEachEntry = (visit: (i: number, j: number, value: number) => void): void => {
    for (let k = 0; k < numbers.length; k += isPattern ? 2 : 3) {
      const [i, j, value] = [numbers[k] - 1, numbers[k + 1] - 1, isPattern ? 1 : numbers[k + 2]];
      if (value === 0) continue;
      visit(i, j, value);
      if (mirror !== 0 && i !== j) visit(j, i, mirror * value);
    }
  };
  let isBanded = nrows === ncols;
  forEachEntry((i, j) => {
    isBanded &&= Math.abs(i - j) <= 1;
  });
  let repeats = 0;
  const add = (array: Float64Array, k: number, value: number): void => {
    if (array[k] !== 0) repeats++;
    array[k] += value;
    if (!isEntry(array[k], context.finite)) throw malformed("repeated entries add up to no finite number");
  };

  let matrix: Checked;
  if (isBanded) {
    const [lower, diag, upper] = [1, 0, 1].map((offset) => new Float64Array(Math.max(0, nrows - offset)));
    forEachEntry((i, j, value) => add(i > j ? lower : i < j ? upper : diag, Math.min(i, j), value));
    matrix = narrowest({ type: "tridiagonal", lower, diag, upper });
  } else {
    const remedy = "only a bidiagonal or tridiagonal matrix is kept sparse";
    checkLimit(`the size of a dense ${nrows}×${ncols} matrix`, nrows * ncols, MAX_ENTRIES, remedy);
    const rows = new Matrix(nrows, ncols);
    forEachEntry((i, j, value) => add(rows.data, i + j * nrows, value));
    matrix = { type: "dense", rows };
  }
  if (repeats > 0) context.notes.push(`added ${entries(repeats)} to earlier ones at the same position`);
  return matrix;
}
