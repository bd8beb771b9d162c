import { wideAbs } from "@hra/cauchy/internal";
import { Matrix, type Wide, wide, wideCompare, wideDivide, wideMultiply, wideToNumber } from "@hra/core";

interface Entry {
  readonly row: number;
  readonly column: number;
  readonly value: Wide;
}

/**
 * Complete pivoting on a nonsingular upper bidiagonal matrix, in O(n²): B = X·diag(d)·Yᵀ.
 *
 * The entries link the rows and columns into a path, and a step joins the pivot's two neighbours on it by a new entry
 * where a 0 stood. So nothing is ever subtracted (Dopico and Koev 2006, §5.1).
 */
export function pivotBidiagonal(diag: readonly Wide[], upper: readonly Wide[]): { X: Matrix; d: Wide[]; Y: Matrix } {
  const n = diag.length;
  const [X, Y] = [new Matrix(n, n), new Matrix(n, n)];
  let entries: Entry[] = [
    ...diag.map((value, row) => ({ row, column: row, value })),
    ...upper.map((value, row) => ({ row, column: row + 1, value })),
  ];
  const d = diag.map((_, k) => {
    const pivot = entries.reduce((best, entry) =>
      wideCompare(wideAbs(entry.value), wideAbs(best.value)) > 0 ? entry : best,
    );
    const inColumn = entries.filter(({ column }) => column === pivot.column);
    const inRow = entries.filter(({ row }) => row === pivot.row);
    for (const { row, value } of inColumn) X.set(row, k, wideToNumber(wideDivide(value, pivot.value)));
    for (const { column, value } of inRow) Y.set(column, k, wideToNumber(wideDivide(value, pivot.value)));
    entries = entries.filter(({ row, column }) => row !== pivot.row && column !== pivot.column);
    const [below, beside] = [inColumn, inRow].map((line) => line.find((entry) => entry !== pivot));
    if (below && beside) {
      const { mantissa, exponent } = wideMultiply(below.value, wideDivide(beside.value, pivot.value));
      entries.push({ row: below.row, column: beside.column, value: wide(-mantissa, exponent) });
    }
    return pivot.value;
  });
  return { X, d, Y };
}
