import { oracle, Random } from "@hra/testing";
import { eachEngine } from "@hra/testing/vitest";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cauchyDeterminant, cauchyInverse, vandermondeDeterminant } from "../src/index.ts";

const hilbertNodes = (n: number) => Array.from({ length: n }, (_, i) => i + 0.5);

eachEngine(() => {
  test("every entry of the inverse, and the determinant, meet their relative estimates", () => {
    const property = fc.property(fc.integer({ min: 0, max: 1e6 }), (seed) => {
      const random = new Random(seed);
      const n = random.integer(1, 18);
      const [x, y, rowScale, colScale] = [0, 1, 2, 3].map(() => random.vector(n));
      const matrix = { type: "cauchy", x, y, rowScale, colScale } as const;
      const inverse = cauchyInverse(x, y, { rowScale, colScale });
      const determinant = cauchyDeterminant(x, y, { rowScale, colScale });
      expect(inverse.accuracy.measure).toBe("relative");
      expect(inverse.matrix.toArray().flat()).toMeetAccuracy(oracle.inverse(matrix).flat(), inverse.accuracy);
      expect(determinant.value).toMeetAccuracy(oracle.determinant(matrix), determinant.accuracy);
    });
    fc.assert(property, { numRuns: 15 });
  });

  test("the logarithm of a determinant survives underflow", () => {
    const n = 300;
    const logFactorial = (k: number) => hilbertNodes(k).reduce((sum, node) => sum + Math.log(node + 0.5), 0);
    const log = hilbertNodes(n).reduce((sum, _, k) => sum + 3 * logFactorial(k) - logFactorial(n + k), 0);
    const result = cauchyDeterminant(hilbertNodes(n), hilbertNodes(n));
    expect([result.value, result.sign]).toEqual([0, 1]);
    expect(result.log).toBeRelativelyClose(log, 1e-13);
  });
});

test("the inverse of the Hilbert matrix has its integer entries", () => {
  const { matrix } = cauchyInverse(hilbertNodes(3), hilbertNodes(3));
  expect(matrix.data).toBeRelativelyClose([9, -36, 30, -36, 192, -180, 30, -180, 180], 1e-15);
});

test("an inverse that leaves the double range says so", () => {
  expect(() => cauchyInverse(hilbertNodes(300), hilbertNodes(300))).toThrowHra("NOT_APPLICABLE", "double range");
  expect(cauchyInverse([1, 2], [1, 2], { rowScale: [1, 1e300], colScale: [1, 1e300] }).accuracy.measure).toBe(
    "normwise",
  );
});

test("repeated nodes give a determinant of exactly 0, and no inverse", () => {
  expect(cauchyDeterminant([1, 2], [3, 3])).toMatchObject({ value: 0, sign: 0, log: -Infinity });
  expect(vandermondeDeterminant([2, -1, 2]).value).toBe(0);
  expect(() => cauchyInverse([1, 2], [3, 3])).toThrowHra("SINGULAR", "y[0] equals y[1]");
});

test("Vandermonde determinants carry their basis's leading coefficients", () => {
  const nodes = [0.5, -3, 2, 0.25, -1];
  expect(vandermondeDeterminant(nodes).value).toBeRelativelyClose(
    oracle.determinant({ type: "vandermonde", nodes }),
    1e-15,
  );
  const chebyshev = oracle.determinant({ type: "chebyshev-vandermonde", nodes });
  expect(vandermondeDeterminant(nodes, { basis: "chebyshev" }).value).toBeRelativelyClose(chebyshev, 1e-15);
  expect(vandermondeDeterminant([0, 1, 2], { basis: "chebyshev-u" }).value).toBe(16);
  expect(vandermondeDeterminant([], { basis: "chebyshev" }).value).toBe(1);
});
