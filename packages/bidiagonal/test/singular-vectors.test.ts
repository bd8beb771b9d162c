import { type Matrix, wide } from "@hra/core";
import { oracle, orthogonalityError, residualError, resultError, vectorError } from "@hra/testing";
import { eachEngine } from "@hra/testing/vitest";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bidiagonalSvd, orthogonalQd, singularValues } from "../src/index.ts";
import { wideBidiagonalSvd } from "../src/internal.ts";
import { fromBands, PROBLEMS, type Problem, rowsOf } from "./vector-problems.ts";

const SOLVERS = {
  bidiagonalSvd: ({ diag, upper }: Problem) => bidiagonalSvd(diag, upper),
  orthogonalQd: ({ diag, upper }: Problem) => orthogonalQd(diag, upper, { vectors: true }),
};

function expectDecomposition(problem: Problem, { values, U, V }: { values: Float64Array; U: Matrix; V: Matrix }) {
  const rows = rowsOf(problem);
  const columns = rows.map((_, j) => rows.map((row) => row[j]));
  expect([U.ncols, V.ncols]).toEqual([values.length, values.length]);
  expect(Math.max(orthogonalityError(U), orthogonalityError(V))).toBeLessThan(1e-14);
  expect(Math.max(residualError(rows, values, U, V), residualError(columns, values, V, U))).toBeLessThan(2e-14);
}

const entries = fc.oneof(
  fc.constantFrom(0, 1, -1),
  fc.tuple(fc.double({ min: 1, max: 2, noNaN: true }), fc.integer({ min: -300, max: 300 })).map(([x, k]) => x * 2 ** k),
);
const problems = fc
  .array(fc.tuple(entries, entries), { minLength: 1, maxLength: 10 })
  .map((pairs) => ({ diag: pairs.map(([a]) => a), upper: pairs.slice(1).map(([, b]) => b) }));

eachEngine(() => {
  describe.each(Object.entries(SOLVERS))("%s", (_, solve) => {
    it.each(PROBLEMS)("gives orthonormal vectors and values within its estimate for %s", (_, problem) => {
      const result = solve(problem);
      const truth = oracle.singularValues({ type: "bidiagonal", ...problem });
      expectDecomposition(problem, result);
      expect(resultError(result, { real: truth }, "relative")).toBeLessThanOrEqual(result.accuracy.estimate);
    });

    it("decomposes any matrix", () => {
      fc.assert(fc.property(problems, (problem) => expectDecomposition(problem, solve(problem))));
    });

    it("takes order 0", () => {
      expect(solve({ diag: [], upper: [] }).U.toArray()).toEqual([]);
    });

    it("finds the sine waves that are the right vectors of the matrix of ones", () => {
      const n = 50;
      const wave = (j: number) => (i: number) =>
        Math.sin((Math.PI * (((2 * i + 1) * (j + 1)) % (4 * n + 2))) / (2 * n + 1)) / Math.sqrt((2 * n + 1) / 4);
      const truth = Array.from({ length: n }, (_, j) => fromBands(n, wave(j)).diag);
      expect(vectorError(solve(fromBands(n, () => 1)).V, truth)).toBeLessThan(5e-13);
    });

    it("resolves the vectors of tiny values, whose absolute gap is far below a rounding of the norm", () => {
      const { V } = solve({ diag: [1, 1e-100, 1e-100], upper: [1e-200, 1e-100] });
      const golden = (1 + Math.sqrt(5)) / 2;
      const [c, s] = [1 / Math.hypot(1, golden), golden / Math.hypot(1, golden)];
      expect(
        vectorError(V, [
          [1, 0, 0],
          [0, c, s],
          [0, s, -c],
        ]),
      ).toBeLessThan(1e-15);
    });

    it("takes subnormal entries", () => {
      const [small, large] = [5e-324, 1].map((unit) => solve(fromBands(6, (k) => (k + 1) * unit)));
      expect(vectorError(small.U, large.U.transpose().toArray())).toBeLessThan(1e-14);
    });

    it("names the entry that is not finite, and refuses too large an order at once", () => {
      expect(() => solve({ diag: [1, 2], upper: [Number.NaN] })).toThrowHra("INVALID_INPUT", "upper[0]");
      expect(() => solve(fromBands(10_001, () => 1))).toThrowHra("TOO_LARGE");
    });
  });
});

describe("bidiagonalSvd", () => {
  it.each(PROBLEMS)("has exactly the values of singularValues for %s", (_, { diag, upper }) => {
    expect(bidiagonalSvd(diag, upper)).toMatchObject(singularValues(diag, upper));
  });

  it.each(PROBLEMS)("gives either end alone, even where it cuts a cluster, for %s", (_, problem) => {
    const { diag, upper } = problem;
    const { values } = singularValues(diag, upper);
    for (let k = 0; k <= diag.length; k++) {
      const [smallest, largest] = [{ smallest: k }, { largest: k }].map((end) => bidiagonalSvd(diag, upper, end));
      expectDecomposition(problem, smallest);
      expectDecomposition(problem, largest);
      expect(smallest.values).toBeRelativelyClose(values.slice(diag.length - k), 1e-14);
      expect(largest.values).toBeRelativelyClose(values.slice(0, k), 1e-14);
    }
  });

  it("gives a few vectors at an order where all would not fit", () => {
    const n = 30_000;
    const { diag, upper } = fromBands(n, () => 1);
    const wave = (i: number) => Math.sin((Math.PI * (2 * i + 1)) / (2 * n + 1)) / Math.sqrt((2 * n + 1) / 4);
    const { V } = bidiagonalSvd(diag, upper, { largest: 1 });
    expect(V.data).toBeNormwiseClose(fromBands(n, wave).diag, 1e-10);
  });

  it("refuses both ends at once, and more values than there are", () => {
    expect(() => bidiagonalSvd([1], [], { smallest: 1, largest: 1 })).toThrowHra("INVALID_INPUT", "both");
    expect(() => bidiagonalSvd([1], [], { largest: 2 })).toThrowHra("INVALID_INPUT", "largest");
  });

  it("keeps 200 vectors orthonormal whose values agree to 15 digits", () => {
    const problem = fromBands(
      200,
      () => 1,
      () => 1e-15,
    );
    expectDecomposition(problem, bidiagonalSvd(problem.diag, problem.upper));
  });

  it("gives the same vectors for entries scaled beyond the double range", () => {
    const { diag, upper } = fromBands(7, (k) => 3 - k + 0.5);
    const scaled = wideBidiagonalSvd(
      diag.map((x) => wide(x, 9000)),
      upper.map((x) => wide(x, 9000)),
    );
    expect(vectorError(scaled.U, bidiagonalSvd(diag, upper).U.transpose().toArray())).toBeLessThan(1e-15);
  });
});

describe("orthogonalQd", () => {
  it.each(PROBLEMS)(
    "has values within its estimate without vectors, and stops at the smallest, for %s",
    (_, problem) => {
      const { diag, upper } = problem;
      const truth = oracle.singularValues({ type: "bidiagonal", diag, upper });
      for (const smallest of [diag.length, Math.ceil(diag.length / 3)]) {
        const result = orthogonalQd(diag, upper, { smallest });
        const error = resultError(result, { real: truth.slice(-smallest) }, "relative");
        expect(error).toBeLessThanOrEqual(result.accuracy.estimate);
        expectDecomposition(problem, orthogonalQd(diag, upper, { smallest, vectors: true }));
      }
    },
  );

  it("refuses more values than there are, and unknown options", () => {
    expect(() => orthogonalQd([1], [], { smallest: 2 })).toThrowHra("INVALID_INPUT", "smallest");
    expect(() => orthogonalQd([1], [], { largest: 1 } as never)).toThrowHra("INVALID_INPUT", "largest");
  });
});
