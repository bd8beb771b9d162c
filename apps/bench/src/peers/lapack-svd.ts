import type { Matrix } from "@hra/core";
import { lapack } from "../lapack.ts";

/** Sets a routine up for a tall matrix, so that its allocations are not timed. The work gives the singular values. */
type SvdPeer = (matrix: Matrix, vectors: boolean) => () => Float64Array;

/** Preconditioned Jacobi. */
export const dgejsv: SvdPeer = ({ nrows: m, ncols: n, data }, vectors) => {
  const [U, V] = [new Float64Array(m * n), new Float64Array(n * n)];
  const work = new Float64Array(2 * n * n + 70 * (m + n));
  const integers = new Int32Array(2 * m + 3 * n);
  // "F" asks for relative accuracy under row and column scalings alike.
  const jobs = ["F", vectors ? "U" : "N", vectors ? "V" : "N", "N", "N", "N"];
  return () => {
    const values = new Float64Array(n);
    lapack("dgejsv", ...jobs, m, n, data.slice(), m, values, U, m, V, n, work, work.length, integers);
    return values.map((value) => (value * work[0]) / work[1]);
  };
};

/** Householder bidiagonalization, with divide and conquer for the vectors. */
export const dgesdd: SvdPeer = ({ nrows: m, ncols: n, data }, vectors) => {
  const [U, Vt] = [new Float64Array(m * n), new Float64Array(n * n)];
  const work = new Float64Array(4 * n * n + 70 * (m + 2 * n));
  const integers = new Int32Array(8 * n);
  return () => {
    const values = new Float64Array(n);
    lapack("dgesdd", vectors ? "S" : "N", m, n, data.slice(), m, values, U, m, Vt, n, work, work.length, integers);
    return values;
  };
};
