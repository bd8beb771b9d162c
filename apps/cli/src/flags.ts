/** The calls of the front door that take a matrix, by the names of their commands. */
export type MatrixCall =
  "svd" | "eig" | "solve" | "inv" | "det" | "cond" | "rank" | "pinv" | "null-space" | "column-space";

/** The fields of the matrix descriptions, each of which is a flag: what it holds, and what the help says of it. */
export const STRUCTURE_FIELDS = {
  nodes: ["list", "the nodes of any Vandermonde type"],
  x: ["list", "cauchy: the nodes of the rows, for entries 1 / (x[i] + y[j])"],
  y: ["list", "cauchy, cauchy-vandermonde: the nodes of the columns"],
  rowScale: ["list", "cauchy: a factor for each row"],
  colScale: ["list", "cauchy: a factor for each column"],
  cols: ["number", "vandermonde: the number of columns"],
  degree: ["number", "bernstein-vandermonde: the degree"],
  exponents: ["list", "generalized-vandermonde: the exponents"],
  a: ["number", "symmetric-vandermonde: the base, for entries a^(i·j)"],
  n: ["number", "symmetric-vandermonde: the order"],
  diag: ["list", "bidiagonal, tridiagonal, semiseparable: the diagonal"],
  upper: ["list", "bidiagonal, tridiagonal: the band above the diagonal"],
  lower: ["list", "bidiagonal, tridiagonal: the band below the diagonal"],
  bd: ["matrix", "tn: the bidiagonal decomposition"],
  X: ["matrix", "rrd, symmetric-rrd: the left factor of X·diag(d)·Yᵀ"],
  d: ["list", "rrd, symmetric-rrd: the diagonal factor"],
  Y: ["matrix", "rrd: the right factor"],
  p: ["list", "semiseparable: p[i]·q[j] is below the diagonal"],
  q: ["list", "semiseparable: see --p"],
  u: ["list", "semiseparable: u[i]·v[j] is above the diagonal"],
  v: ["list", "semiseparable: see --u"],
} as const;

export type StructureField = keyof typeof STRUCTURE_FIELDS;

/** The flags of a command as they were typed. The libraries check their values. */
export interface Flags extends Partial<Record<StructureField, string>> {
  method?: string;
  vectors?: boolean;
  precision?: string;
  smallest?: string;
  largest?: string;
  certify?: boolean;
  rhs?: string;
  ordering?: string;
  norm?: string;
  tolerance?: string;
  threads?: string;
  mpi?: boolean;

  alpha?: string;
  beta?: string;
  lambda?: string;
  mu?: string;
  b?: string;
  mass?: string;
  rule?: string;
  interval?: string;
  scaled?: boolean;

  format?: string;
  delimiter?: string;
  decimal?: string;
  header?: boolean;
  index?: boolean;
  skipLines?: string;
  empty?: string;

  json?: boolean;
  out?: string;
  plot?: string;
  digits?: string;
  all?: boolean;
}

/** How an option is typed: `--row-scale` for `rowScale`. */
export function flagFor(name: string): string {
  return `--${name.replace(/(?<=[a-z])[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}
