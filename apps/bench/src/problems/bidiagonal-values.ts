import { Random } from "@hra/testing";

/** An upper bidiagonal matrix, as the front door takes it. */
export interface Bidiagonal {
  readonly type: "bidiagonal";
  readonly diag: Float64Array;
  readonly upper: Float64Array;
}

/** An entry as a function of its row, counted from 1. */
type Band = (i: number) => number;

function fromBands(n: number, diag: Band, upper: Band): Bidiagonal {
  const fill = (length: number, band: Band): Float64Array => Float64Array.from({ length }, (_, k) => band(k + 1));
  return { type: "bidiagonal", diag: fill(n, diag), upper: fill(n - 1, upper) };
}

/** The Cholesky factor of a positive definite tridiagonal matrix. */
function cholesky(n: number, diagonal: Band, offDiagonal: Band): Bidiagonal {
  const { type, diag, upper } = fromBands(n, diagonal, offDiagonal);
  for (let k = 0; k < n; k++) {
    diag[k] = Math.sqrt(diag[k] - (k > 0 ? upper[k - 1] ** 2 : 0));
    if (k < n - 1) upper[k] /= diag[k];
  }
  return { type, diag, upper };
}

/** Entries uniform in (0, 1). */
export function uniformBidiagonal(n: number): Bidiagonal {
  const random = new Random(n);
  const entry = (): number => random.uniform();
  return fromBands(n, entry, entry);
}

const one: Band = () => 1;

/**
 * Matrices 1 to 10 of Nakatsukasa, Aishima and Yamazaki (2012), and a random one. The Hermite, Wilkinson and Clement
 * matrices are shifted to make them definite.
 */
export const BIDIAGONAL_FAMILIES: Readonly<Record<string, (n: number) => Bidiagonal>> = {
  "1 nearly diagonal": (n) => fromBands(n, (i) => n + 1 - i, one),
  "2 graded": (n) =>
    fromBands(
      n,
      (i) => 1.01 ** (n - i),
      (i) => 1.01 ** (n - i),
    ),
  "3 Toeplitz": (n) => fromBands(n, one, () => 2),
  "4 oscillating": (n) =>
    fromBands(
      n,
      (i) => (i % 2 === 1 ? n + 1 - (i + 1) / 2 : i / 2),
      (i) => (n - i) / 5,
    ),
  "5 V-graded": (n) => fromBands(n, (i) => 1.01 ** Math.abs(i - n / 2), one),
  "6 Cholesky of (1, 2, 1)": (n) => cholesky(n, () => 2, one),
  "7 Cholesky of Laguerre": (n) =>
    cholesky(
      n,
      (i) => 2 * i + 1,
      (i) => i + 1,
    ),
  "8 Cholesky of Hermite": (n) => cholesky(n, () => 2 * Math.sqrt(n), Math.sqrt),
  "9 Cholesky of Wilkinson": (n) => cholesky(n, (i) => Math.abs(i - (n + 1) / 2) + 2, one),
  "10 Cholesky of Clement": (n) =>
    cholesky(
      n,
      () => n,
      (i) => Math.sqrt(i * (n - i)),
    ),
  "uniform random": uniformBidiagonal,
};
