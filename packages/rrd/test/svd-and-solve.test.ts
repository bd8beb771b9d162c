import { oracle, orthogonalityError, type Random, residualError } from "@hra/testing";
import { eachEngine } from "@hra/testing/vitest";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cauchyRrd, rrdDeterminant, rrdInverse, rrdSolve, rrdSvd } from "../src/index.ts";
import { graded, randoms, range } from "./support.ts";

function drawRrd(random: Random, m: number, n: number, rank: number) {
  return { type: "rrd", X: random.rows(m, rank), d: graded(random, rank, 15), Y: random.rows(n, rank) } as const;
}

const forAll = (check: (random: Random) => void) => fc.assert(fc.property(randoms, check), { numRuns: 20 });

eachEngine(() => {
  test("the SVD has relative accuracy and orthonormal vectors, for any shape and rank", () =>
    forAll((random) => {
      const [m, n] = [random.integer(1, 8), random.integer(1, 8)];
      const rrd = drawRrd(random, m, n, random.integer(1, Math.min(m, n)));
      const { values, U, V, accuracy } = rrdSvd(rrd, { vectors: true });
      if (!U || !V) throw new Error("no vectors");
      const rows = rrd.X.map((x) => rrd.Y.map((y) => rrd.d.reduce((sum, pivot, k) => sum + x[k] * pivot * y[k], 0)));
      expect(accuracy.measure).toBe("relative");
      expect(values).toMeetAccuracy(oracle.singularValues(rrd), accuracy);
      expect(Math.max(orthogonalityError(U), orthogonalityError(V), residualError(rows, values, U, V))).toBeLessThan(
        1e-14,
      );
    }));

  test("the estimate allows for the roundings of a long column of equal entries", () => {
    const { values, accuracy } = rrdSvd({ X: range(40_000).map(() => [0.1]), d: [1], Y: [[1]] });
    expect(values).toMeetAccuracy([20], accuracy);
  });

  test("the solution, the inverse and the determinant meet their estimates", () =>
    forAll((random) => {
      const n = random.integer(1, 8);
      const [rrd, b] = [drawRrd(random, n, n, n), random.vector(n)];
      const [solution, inverse, determinant] = [rrdSolve(rrd, b), rrdInverse(rrd), rrdDeterminant(rrd)];
      expect(solution.x).toMeetAccuracy(oracle.solve(rrd, b), solution.accuracy);
      expect(inverse.matrix.toArray().flat()).toMeetAccuracy(oracle.inverse(rrd).flat(), inverse.accuracy);
      expect(determinant.value).toMeetAccuracy(oracle.determinant(rrd), determinant.accuracy);
      for (const { accuracy } of [solution, inverse, determinant]) expect(accuracy.estimate).toBeLessThan(1e-9);
    }));
});

describe("rrdSvd", () => {
  test("columns of Y may be scaled in place of d", () => {
    const [X, Y] = [
      [
        [1, 2],
        [3, -1],
      ],
      [
        [1e-200, 1e200],
        [2e-200, -1e200],
      ],
    ];
    const rrd = { type: "rrd", X, d: [1e10, 1e-10], Y } as const;
    expect(rrdSvd(rrd).values).toBeRelativelyClose(oracle.singularValues(rrd), 2e-15);
  });

  test("more terms than the rank can be get a normwise claim", () =>
    forAll((random) => {
      const rrd = drawRrd(random, random.integer(1, 4), random.integer(1, 4), 5);
      const { values, accuracy } = rrdSvd(rrd, { vectors: true });
      expect(accuracy.measure).toBe("normwise");
      expect(values).toMeetAccuracy(oracle.singularValues(rrd), accuracy);
    }));
});

describe("rrdSolve", () => {
  test("it finds the shortest least-squares solution, for any shape and rank", () =>
    forAll((random) => {
      const n = random.integer(2, 6);
      const m = n + random.pick([-1, 1, 3]);
      const [rrd, b] = [drawRrd(random, m, n, random.integer(1, Math.min(m, n))), random.vector(m)];
      const { x, accuracy } = rrdSolve(rrd, b);
      expect(x).toMeetAccuracy(oracle.solve(rrd, b), accuracy);
      expect(accuracy.estimate).toBeLessThan(1e-9);
    }));

  test("a Hilbert system of condition 1e34 keeps 14 digits", () => {
    const [x, b] = [range(24).map((i) => i + 0.5), range(24).map((i) => (-1) ** i)];
    expect(rrdSolve(cauchyRrd(x, x), b).x).toBeNormwiseClose(oracle.solve({ type: "cauchy", x, y: x }, b), 1e-14);
  });

  test("a singular square matrix is refused, and has determinant 0", () => {
    const short = { X: [[1], [2]], d: [1] };
    expect(() => rrdSolve(short, [1, 1])).toThrowHra("SINGULAR", "rank is 1");
    expect(() =>
      rrdInverse({
        X: [
          [1, 1],
          [0, 0],
        ],
        d: [1, 1],
      }),
    ).toThrowHra("SINGULAR", "dependent");
    expect(rrdDeterminant(short)).toMatchObject({ value: 0, sign: 0 });
  });

  test("order 0 and rank 0 work", () => {
    expect(rrdSolve({ X: [], d: [] }, []).x).toHaveLength(0);
    expect(rrdInverse({ X: [], d: [] }).matrix.nrows).toBe(0);
    expect(rrdDeterminant({ X: [], d: [] }).value).toBe(1);
    expect([...rrdSolve({ X: [[1], [1]], d: [0], Y: [[1]] }, [1, 2]).x]).toEqual([0]);
  });
});
