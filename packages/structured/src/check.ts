import { HraError, type Matrix, type MatrixLike, toMatrix } from "@hra/core";
import { checkChoice, checkFinite, checkInteger, checkVector, invalid, show } from "@hra/core/internal";
import type { Description, MatrixInput } from "./descriptions.ts";

/** The names of the structures. */
export type MatrixType = Description["type"];

/** A valid description that owns its data. A bidiagonal one always has exactly one of `upper` and `lower`. */
export type Checked<Type extends MatrixType = MatrixType> = Extract<Description<Float64Array, Matrix>, { type: Type }>;

type Fields = Record<string, unknown>;
type VectorCheck = typeof checkVector;

const CHECKS: { [Type in MatrixType]: (fields: Fields, band: VectorCheck) => Omit<Checked<Type>, "type"> } = {
  dense: ({ rows }) => ({ rows: toMatrix(rows as MatrixLike, "rows") }),
  bidiagonal: checkBidiagonal,
  tridiagonal: (fields, band) => {
    const diag = band("diag", fields.diag);
    const [lower, upper] = ["lower", "upper"].map((name) => band(name, fields[name], Math.max(0, diag.length - 1)));
    return { lower, diag, upper };
  },
  cauchy: checkCauchy,
  vandermonde: ({ nodes, cols }) => ({
    nodes: checkVector("nodes", nodes),
    ...(cols !== undefined && { cols: checkInteger("cols", cols, 0) }),
  }),
  "symmetric-vandermonde": ({ a, n }) => ({ a: checkFinite("a", a), n: checkInteger("n", n, 0) }),
  "generalized-vandermonde": ({ nodes, exponents }) => ({
    nodes: checkVector("nodes", nodes),
    exponents: checkExponents(exponents),
  }),
  "bernstein-vandermonde": ({ nodes, degree }) => ({
    nodes: checkVector("nodes", nodes),
    ...(degree !== undefined && { degree: checkInteger("degree", degree, 0) }),
  }),
  "chebyshev-vandermonde": ({ nodes }) => ({ nodes: checkVector("nodes", nodes) }),
  "cauchy-vandermonde": checkCauchyVandermonde,
  tn: ({ bd }) => ({ bd: checkDecomposition(bd) }),
  "symmetric-rrd": (fields) => {
    const d = checkVector("d", fields.d);
    return { X: checkFactor("X", fields.X, d), d };
  },
  rrd: (fields) => {
    const d = checkVector("d", fields.d);
    return { X: checkFactor("X", fields.X, d), d, Y: checkFactor("Y", fields.Y, d) };
  },
  semiseparable: (fields) => {
    const diag = checkVector("diag", fields.diag);
    const [p, q, u, v] = ["p", "q", "u", "v"].map((name) => checkVector(name, fields[name], diag.length));
    return { diag, p, q, u, v };
  },
};

/** Whether `input` is meant as a description. The matrices of mathjs have a `type` too, but are no plain data. */
export function isDescription(input: unknown): input is Description {
  return typeof input === "object" && input !== null && "type" in input && !("toArray" in input);
}

/**
 * A checked copy of any matrix argument. Throws `INVALID_INPUT`, naming the field and the index at fault.
 * A caller that only reads may pass `borrowVector` as `band`, and so spare the copy of a tridiagonal matrix.
 */
export function checkMatrix(input: MatrixInput, band: VectorCheck = checkVector): Checked {
  if (!isDescription(input)) return { type: "dense", rows: toMatrix(input) };
  const type = checkChoice("type", input.type, Object.keys(CHECKS) as MatrixType[]);
  const fields: Fields = { ...input };
  const checked = { type, ...CHECKS[type](fields, band) } as Checked;
  // A misspelt optional field would otherwise describe another matrix in silence.
  const stray = Object.keys(fields).find((name) => fields[name] !== undefined && !(name in checked));
  if (stray !== undefined) {
    throw new HraError("INVALID_INPUT", `a ${type} matrix has no field ${show(stray)}; remove it or mend its spelling`);
  }
  return checked;
}

function offDiagonal(name: string, value: unknown, diag: Float64Array): Float64Array {
  return checkVector(name, value, Math.max(0, diag.length - 1));
}

function checkBidiagonal({ diag: entries, upper, lower }: Fields): Omit<Checked<"bidiagonal">, "type"> {
  const diag = checkVector("diag", entries);
  if (upper !== undefined && lower !== undefined) {
    throw new HraError(
      "INVALID_INPUT",
      'a bidiagonal matrix has upper or lower, not both; for both use type "tridiagonal"',
    );
  }
  if (lower !== undefined) return { diag, lower: offDiagonal("lower", lower, diag) };
  return { diag, upper: offDiagonal("upper", upper ?? (diag.length <= 1 ? [] : undefined), diag) };
}

function checkCauchy(fields: Fields): Omit<Checked<"cauchy">, "type"> {
  const x = checkVector("x", fields.x);
  const y = checkVector("y", fields.y);
  checkPoles("x", x, y);
  return {
    x,
    y,
    ...(fields.rowScale !== undefined && { rowScale: checkVector("rowScale", fields.rowScale, x.length) }),
    ...(fields.colScale !== undefined && { colScale: checkVector("colScale", fields.colScale, y.length) }),
  };
}

function checkCauchyVandermonde(fields: Fields): Omit<Checked<"cauchy-vandermonde">, "type"> {
  const nodes = checkVector("nodes", fields.nodes);
  const y = checkVector("y", fields.y);
  if (y.length > nodes.length) throw invalid("the length of y", y.length, `at most that of nodes, ${nodes.length}`);
  checkPoles("nodes", nodes, y);
  return { nodes, y };
}

/** Throws if some x[i] + y[j] is 0. Merging the sorted nodes takes O(n log n). */
function checkPoles(name: string, x: Float64Array, y: Float64Array): void {
  const nodes = x.slice().sort();
  const poles = y.map((value) => -value).sort();
  for (let a = 0, b = 0; a < nodes.length && b < poles.length; ) {
    if (nodes[a] < poles[b]) a++;
    else if (nodes[a] > poles[b]) b++;
    else {
      const [i, j] = [x.indexOf(nodes[a]), y.indexOf(-nodes[a])];
      const cause = `${name}[${i}] + y[${j}] is 0, so entry (${i}, ${j}) is infinite`;
      throw new HraError("INVALID_INPUT", `${cause}; the entries are 1 / (${name}[i] + y[j]), so move one of the two`);
    }
  }
}

function checkExponents(value: unknown): Float64Array {
  const exponents = checkVector("exponents", value);
  exponents.forEach((exponent, j) => {
    checkInteger(`exponents[${j}]`, exponent, 0);
    if (j > 0 && exponent <= exponents[j - 1]) {
      throw invalid(`exponents[${j}]`, exponent, `above exponents[${j - 1}], which is ${exponents[j - 1]}`);
    }
  });
  return exponents;
}

function checkDecomposition(value: unknown): Matrix {
  const bd = toMatrix(value as MatrixLike, "bd");
  const { nrows, data } = bd;
  for (let k = 0; k < data.length; k++) {
    if (data[k] > 0) continue;
    const [i, j] = [k % nrows, Math.floor(k / nrows)];
    if (i === j) throw invalid(`bd[${i}][${j}]`, data[k], "positive, as it is a pivot");
    if (data[k] < 0) throw invalid(`bd[${i}][${j}]`, data[k], "0 or more for a totally nonnegative matrix");
  }
  return bd;
}

function checkFactor(name: string, value: unknown, d: Float64Array): Matrix {
  const factor = toMatrix(value as MatrixLike, name);
  if (factor.nrows > 0 && factor.ncols !== d.length) {
    throw invalid(`the number of columns of ${name}`, factor.ncols, `the length of d, ${d.length}`);
  }
  return factor;
}
