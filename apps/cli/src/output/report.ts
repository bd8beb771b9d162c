import type { Accuracy, Matrix } from "@hra/core";
import { maxAbs } from "@hra/core/internal";
import { type Answer, NOUNS, type Result, VECTOR_FIELDS } from "./answer.ts";
import { type Computed, isOutOfRange, logSize, rightDigits, scientific, trusted } from "./digits.ts";
import { stylesFor } from "./messages.ts";
import { type Table, tableLines } from "./table.ts";

/** How the tables are shown. */
interface Display {
  readonly maxDigits: number;
  /** The width of the terminal to abridge for; absent for everything in full. */
  readonly width?: number;
}

type Column = readonly [heading: string, cell: (i: number) => string];

/** No estimate covers eigenvectors and singular vectors, so they are shown with few digits. */
const VECTOR_DIGITS = 6;

/** The tables of a result, and then its summary. */
export function* reportLines(answer: Answer, { maxDigits, width }: Display): Generator<string> {
  for (const table of tablesOf(answer, maxDigits)) {
    yield* tableLines(table, width);
    yield "";
  }
  yield* summaryLines(answer);
}

/** The method, and how many digits to trust. */
export function summaryLines({ call, result }: Answer): string[] {
  const { dim, yellow } = stylesFor(process.stdout);
  const verdict = call === "rank" ? rankVerdict(result.accuracy) : digitsVerdict(result);
  const remarks = [
    ...(numbersOf(result).some(isOutOfRange)
      ? ["a number beyond the double range comes from its logarithm, and may show fewer"]
      : []),
    ...(result.value === Infinity && result.accuracy.estimate > 0 && result.log === undefined
      ? ["the matrix may be singular, or the number beyond the double range"]
      : []),
    ...(VECTOR_FIELDS.some((name) => result[name]) ? ["vectors of close values may be less accurate than this"] : []),
  ];
  return [
    `${dim("method:")}   ${result.method}`,
    `${dim("accuracy:")} ${rightDigits(result.accuracy.estimate) > 0 ? verdict : yellow(verdict)}`,
    ...remarks.map((remark) => dim(`          ${remark}`)),
  ];
}

/** An estimate with two digits, rounded up. */
function bound(estimate: number): string {
  const nearest = estimate.toExponential(1);
  return Number(nearest) >= estimate
    ? nearest
    : (Number(nearest) + 10 ** (Number(nearest.slice(4)) - 1)).toExponential(1);
}

function digitsVerdict({ accuracy: { measure, estimate }, low, value }: Result): string {
  if (estimate === 0) return "exact";
  const digits = rightDigits(estimate, low !== undefined);
  const error = `${measure} error ${Number.isFinite(estimate) ? `below ${bound(estimate)}` : "unbounded"}`;
  if (digits === 0) return `no digit can be trusted (${error})`;
  const count = `${digits} ${digits === 1 ? "digit" : "digits"}`;
  if (value !== undefined) return `${count} (${error})`;
  return `${count} ${measure === "relative" ? "of every number" : "of the largest number, fewer of the rest"} (${error})`;
}

function rankVerdict({ estimate }: Accuracy): string {
  return estimate === 0 ? "certain" : "uncertain, as a singular value is within its error of the threshold";
}

/** The numbers of a result that may lie beyond the double range. */
export function numbersOf(result: Result): Computed[] {
  const { value, log, sign, values, logValues, low, weights, logWeights } = result;
  if (value !== undefined) return [{ value: value === 0 && sign === -1 ? -0 : value, log }];
  if (weights) return Array.from(weights, (weight, i) => ({ value: weight, log: logWeights?.[i] }));
  return Array.from(values ?? [], (each, i) => ({ value: each, log: logValues?.[i], low: low?.[i] }));
}

function tablesOf({ call, result }: Answer, maxDigits: number): Table[] {
  const { accuracy, x, matrix, nodes, value } = result;
  const column = (heading: string, numbers: readonly Computed[], measure = accuracy.measure): Column => [
    heading,
    cellsOf(numbers, numbers.map(logSize), { ...accuracy, measure }, maxDigits),
  ];
  const plain = (vector: Float64Array): Computed[] => Array.from(vector, (each) => ({ value: each }));

  if (value !== undefined) {
    const text = call === "rank" ? String(value) : column("", numbersOf(result))[1](0);
    return [{ nrows: 1, ncols: 1, cell: () => `${NOUNS[call]}: ${text}` }];
  }
  if (matrix) return [entriesTable(NOUNS[call], matrix, accuracy, maxDigits)];
  if (x) return [listTable(x.length, [column("x", plain(x))])];
  if (nodes)
    return [listTable(nodes.length, [column("node", plain(nodes)), column("weight", numbersOf(result), "relative")])];
  const vectors = VECTOR_FIELDS.flatMap((name) => {
    const field = result[name];
    const digits = Math.max(1, Math.min(VECTOR_DIGITS, maxDigits, rightDigits(accuracy.estimate)));
    return field ? [matrixTable(name, field, (entry) => scientific({ value: entry }, digits))] : [];
  });
  return [spectrumTable(NOUNS[call], result, maxDigits), ...vectors];
}

/** The text of each number, where `sizes` are the logarithms of what their relative errors are measured against. */
function cellsOf(
  numbers: readonly Computed[],
  sizes: readonly number[],
  accuracy: Accuracy,
  maxDigits: number,
): (i: number) => string {
  const largest = sizes.reduce((most, size) => Math.max(most, size), -Infinity);
  return (i) => trusted(numbers[i], accuracy, accuracy.measure === "relative" ? sizes[i] : largest, maxDigits);
}

function spectrumTable(noun: string, result: Result, maxDigits: number): Table {
  const { accuracy, imag, lower, upper, conditions } = result;
  const numbers = numbersOf(result);
  // The error of a complex value is measured against its modulus, which is also what its logarithm is of.
  const isComplex = (i: number): boolean => imag !== undefined && imag[i] !== 0;
  const sizes = numbers.map((number, i) =>
    imag && isComplex(i) ? (number.log ?? Math.log(Math.hypot(number.value, imag[i]))) : logSize(number),
  );
  const real = numbers.map((number, i) => (isComplex(i) ? { value: number.value } : number));
  const columns: Column[] = [[imag ? "real part" : noun, cellsOf(real, sizes, accuracy, maxDigits)]];
  if (imag) {
    const parts = Array.from(imag, (value) => ({ value }));
    const cell = cellsOf(parts, sizes, accuracy, maxDigits);
    columns.push(["imaginary part", (i) => (isComplex(i) ? cell(i) : "0")]);
  }
  if (conditions) columns.push(["condition", (i) => scientific({ value: conditions[i] }, 2)]);
  // Rounding a proven bound could move it past the true value, so these keep all their digits.
  if (lower && upper)
    columns.push(["at least", (i) => lower[i].toExponential()], ["at most", (i) => upper[i].toExponential()]);
  return listTable(numbers.length, columns);
}

function listTable(nrows: number, columns: readonly Column[]): Table {
  return {
    nrows,
    ncols: columns.length,
    isNumbered: true,
    heading: (j) => columns[j][0],
    cell: (i, j) => columns[j][1](i),
  };
}

function entriesTable(title: string, matrix: Matrix, accuracy: Accuracy, maxDigits: number): Table {
  const largest = Math.log(maxAbs(matrix.data));
  return matrixTable(title, matrix, (value) =>
    trusted({ value }, accuracy, accuracy.measure === "relative" ? logSize({ value }) : largest, maxDigits),
  );
}

function matrixTable(title: string, matrix: Matrix, format: (entry: number) => string): Table {
  const { nrows, ncols } = matrix;
  const cell = (i: number, j: number): string => format(matrix.get(i, j));
  return { title: `${title}, ${nrows}×${ncols}`, nrows: ncols === 0 ? 0 : nrows, ncols, cell };
}
