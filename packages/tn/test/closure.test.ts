import { gallery, toDense, vandermonde } from "@hra/structured";
import { abs, big, oracle, orthogonalityError, type Random } from "@hra/testing";
import { describe, expect, it } from "vitest";
import {
  converse,
  decompose,
  ldu,
  product,
  qr,
  schurComplement,
  signedInverse,
  submatrix,
  transpose,
} from "../src/index.ts";
import { entriesOf, forSeeds, multiplied, randomBd, range, tn } from "./support.ts";

const TOLERANCE = 1e-14;
const withZeros = (random: Random, m: number, n: number) =>
  randomBd(random, m, n, { decades: 3, zeros: random.pick([0, 0.4]) });
const side = (random: Random) => random.integer(1, 7);
const exactly = (matrix: { toArray(): number[][] }) => matrix.toArray().map((row) => row.map(big));

describe("decompose", () => {
  it("finds the published array of a dense matrix", () => {
    const { bd } = decompose([
      [1, 2, 6],
      [4, 13, 69],
      [28, 131, 852],
    ]);
    expect(bd.toArray()).toEqual([
      [1, 2, 3],
      [4, 5, 6],
      [7, 8, 9],
    ]);
  });

  it("tells how it sorted the nodes", () => {
    const { bd, rowOrder, columnSigns } = decompose(vandermonde([-3, -1, -2]));
    expect([[...rowOrder], [...columnSigns]]).toEqual([
      [1, 2, 0],
      [1, -1, 1],
    ]);
    expect(entriesOf({ bd }).flat()).toBeRelativelyClose([1, 1, 1, 1, 2, 4, 1, 3, 9], 0);
  });

  it("gives one array for a matrix, whether by entries or by an array with stray zeros", () => {
    forSeeds(50, (random) => {
      const [m, n] = [random.integer(1, 5), random.integer(1, 5)];
      const A = tn(range(m).map((i) => range(n, (j) => random.integer(i === j ? 1 : 0, 2))));
      const { bd } = decompose(A);
      expect(entriesOf({ bd }).flat()).toBeRelativelyClose(oracle.entries(A).flat(), TOLERANCE);
      expect(decompose(toDense(A)).bd.data).toBeRelativelyClose(bd.data, TOLERANCE);
    });
  });

  it("rounds each entry once, however many factors it has", () => {
    const n = 150;
    const { bd } = decompose(gallery("hilbert", n));
    expect(range(n - 1, (c) => bd.get(n - 1, c))).toEqual(range(n - 1, (c) => (n - 1) ** 2 / ((n + c) * (n + c - 1))));
  });

  it("refuses to round an entry beyond the double range", () => {
    expect(() => decompose(gallery("hilbert", 270))).toThrowHra("NOT_APPLICABLE", "beyond the double range");
  });
});

describe("the closure operations", () => {
  it("multiply matrices of any shapes that keep the rank", () => {
    forSeeds(60, (random) => {
      const [m, n] = [side(random), side(random)];
      const inner = random.integer(Math.min(m, n), 7);
      const [A, B] = [withZeros(random, m, inner), withZeros(random, inner, n)];
      const truth = multiplied(oracle.entries(A), oracle.entries(B));
      expect(entriesOf(product(A, B)).flat()).toBeRelativelyClose(truth.flat(), TOLERANCE);
    });
  });

  it("transpose", () => {
    expect(
      transpose(
        tn([
          [1, 2, 3],
          [4, 5, 6],
        ]),
      ).bd.toArray(),
    ).toEqual([
      [1, 4],
      [2, 5],
      [3, 6],
    ]);
  });

  it("invert, without the signs", () => {
    forSeeds(30, (random) => {
      const n = side(random);
      const A = withZeros(random, n, n);
      expect(entriesOf(signedInverse(A)).flat()).toBeRelativelyClose(oracle.inverse(A).flat().map(abs), TOLERANCE);
    });
  });

  it("reverse rows and columns", () => {
    forSeeds(40, (random) => {
      const [m, n] = [side(random), side(random)];
      const A = m === n ? withZeros(random, n, n) : randomBd(random, m, n);
      expect(entriesOf(converse(A)).flat()).toBeRelativelyClose(oracle.entries(A).flat().reverse(), TOLERANCE);
    });
  });

  it("take any submatrix of a totally positive matrix, and any principal one of a nonsingular matrix", () => {
    forSeeds(80, (random) => {
      const subset = (n: number) => random.shuffled(range(n)).slice(0, random.integer(1, n)).sort();
      const [m, n] = [side(random), side(random)];
      const isPrincipal = random.uniform() < 0.5;
      const A = isPrincipal ? withZeros(random, m, m) : randomBd(random, m, n);
      const rows = subset(m);
      const columns = isPrincipal ? rows : subset(n);
      const entries = oracle.entries(A);
      const truth = rows.flatMap((i) => columns.map((j) => entries[i][j]));
      expect(entriesOf(submatrix(A, rows, columns)).flat()).toBeRelativelyClose(truth, TOLERANCE);
    });
  });

  it("give the Schur complement as the product of the trailing blocks of L, D and U, and A as that of the whole", () => {
    forSeeds(40, (random) => {
      const A = withZeros(random, random.integer(2, 7), random.integer(2, 7));
      const { L, pivots, U } = ldu(A);
      const scaledU = multiplied(
        [...pivots].map((pivot, i) => range(pivots.length, (j) => (i === j ? pivot : 0)).map(big)),
        exactly(U),
      );
      const trailing = (k: number) => [exactly(L), scaledU].map((X) => X.slice(k).map((row) => row.slice(k)));
      const [k, [wholeL, wholeU]] = [random.integer(0, pivots.length - 1), trailing(0)];
      expect(multiplied(wholeL, wholeU).flat()).toBeRelativelyClose(oracle.entries(A).flat(), TOLERANCE);
      const [left, right] = trailing(k);
      expect(entriesOf(schurComplement(A, k)).flat()).toBeRelativelyClose(multiplied(left, right).flat(), TOLERANCE);
    });
  });

  it("give L and U of a long thin matrix", () => {
    const x = range(40_000);
    const { L, U } = ldu(vandermonde(x, 3));
    expect([0, 1, 2].map((j) => L.get(39_999, j))).toBeRelativelyClose([1, 39_999, (39_999 * 39_998) / 2], TOLERANCE);
    expect(U.get(1, 2)).toBe(1);
  });

  it("factor into Q and an R with the same singular values", () => {
    const A = vandermonde(
      range(14, (i) => i + 1),
      9,
    );
    const { Q, R } = qr(A);
    expect(orthogonalityError(Q)).toBeLessThan(2e-15);
    expect(multiplied(exactly(Q), entriesOf(R)).flat()).toBeNormwiseClose(oracle.entries(A).flat(), TOLERANCE);
    expect(oracle.singularValues(tn(R.bd.toArray()))).toBeRelativelyClose(oracle.singularValues(A), TOLERANCE);
  });

  it("say when the result has no decomposition, or the arguments do not fit", () => {
    expect(() => product(tn([[1], [1]]), tn([[1, 1]]))).toThrowHra("NOT_APPLICABLE", "rank 1");
    expect(() => product(tn([[1, 1]]), tn([[1, 1]]))).toThrowHra("INVALID_INPUT", "2 columns");
    expect(() =>
      submatrix(
        tn([
          [1, 0],
          [0, 1],
        ]),
        [0],
        [1],
      ),
    ).toThrowHra("NOT_APPLICABLE", "zero leading minor");
    expect(() => submatrix(gallery("pascal", 3), [1, 0], [1])).toThrowHra("INVALID_INPUT", "rows[1]");
    expect(() => ldu(vandermonde([2, 1]))).toThrowHra("NOT_APPLICABLE", "sort the nodes");
  });
});
