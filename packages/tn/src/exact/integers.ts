// Scaling a row or a column scales just that line of the Cauchon matrix (Rasheed, Adm and Garloff 2026, Theorem 4.1).
// So exact elimination keeps powers of two outside, and works on the shortest integers that are left.
import type { Matrix } from "@hra/core";
import { exponentOf, toDyadic } from "@hra/core/internal";

/** Entry (i, j) of the matrix is an integer times 2^(rowExponents[i] + columnExponents[j]). */
export interface IntegerScaling {
  readonly rowExponents: Float64Array;
  readonly columnExponents: Float64Array;
  /** The work of eliminating with those integers, as the order of a square matrix with entries of 64 bits. */
  readonly effort: number;
}

/** Takes the largest power of two out of each row, and then out of each column. O(mn). */
export function integerScaling({ nrows: m, ncols: n, data }: Matrix): IntegerScaling {
  const lastBits = data.map((entry) => (entry === 0 ? Infinity : toDyadic(entry).exponent));
  const rowExponents = new Float64Array(m).fill(Infinity);
  for (let k = 0; k < data.length; k++) rowExponents[k % m] = Math.min(rowExponents[k % m], lastBits[k]);
  const columnExponents = new Float64Array(n);
  let bits = 64;
  for (let j = 0; j < n; j++) {
    let [last, first] = [Infinity, -Infinity];
    for (let i = 0, at = j * m; i < m; i++, at++) {
      if (data[at] === 0) continue;
      last = Math.min(last, lastBits[at] - rowExponents[i]);
      first = Math.max(first, exponentOf(data[at]) - rowExponents[i]);
    }
    columnExponents[j] = last;
    bits = Math.max(bits, first - last + 1);
  }
  // With p = min(m, n), there are mnp products of integers that have grown p-fold.
  const effort = Math.round((m * n * Math.min(m, n) ** 3 * (bits / 64) ** 2) ** (1 / 5));
  return { rowExponents, columnExponents, effort };
}

/** The integers, row by row. */
export function integerRows(matrix: Matrix, { rowExponents, columnExponents }: IntegerScaling): bigint[][] {
  return matrix
    .toArray()
    .map((row, i) =>
      row
        .map(toDyadic)
        .map(({ integer, exponent }, j) =>
          integer === 0n ? 0n : integer << BigInt(exponent - rowExponents[i] - columnExponents[j]),
        ),
    );
}
