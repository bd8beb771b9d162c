import { withProgress } from "@hra/core";
import { oracle, Random, relativeError, resultError } from "@hra/testing";
import { eachEngine } from "@hra/testing/vitest";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  barlowSvd,
  householderSvd,
  jacobiSvd,
  narrowBandSvd,
  oneSidedSvd,
  qr,
  twoSidedJacobiSvd,
} from "../../src/index.ts";
import { expectDecomposition, randomRows, SHAPES, transposeOf, withSingularValues } from "./support.ts";

const METHODS = Object.entries({ householderSvd, barlowSvd, oneSidedSvd, narrowBandSvd, twoSidedJacobiSvd });

const table = (m: number, n: number, entry: (i: number, j: number) => number) =>
  Array.from({ length: m }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));

const AWKWARD = Object.entries({
  zeros: table(5, 3, () => 0),
  ones: table(30, 30, () => 1),
  "a shift": table(7, 7, (i, j) => (j === i + 1 ? 1 : 0)),
  "Läuchli's matrix": table(8, 7, (i, j) => (i === 0 ? 1 : i === j + 1 ? 2 ** -52 : 0)),
  "a first column of 1e-158": randomRows(6, 5).map(([first, ...rest]) => [first * 1e-158, ...rest]),
  "columns from 1e300 to 1e-300": randomRows(5, 5).map((row) => row.map((x, j) => x * 10 ** (300 - 150 * j))),
  "Hilbert's matrix": table(14, 14, (i, j) => 1 / (i + j + 1)),
}).map(([name, rows]) => ({ name, rows, truth: oracle.singularValues(rows) }));

const gradedMatrices = fc
  .record({ seed: fc.nat(), m: fc.integer({ min: 1, max: 7 }), n: fc.integer({ min: 1, max: 7 }) })
  .map(({ seed, m, n }) => {
    const random = new Random(seed);
    const scales = (length: number) => {
      const decades = random.pick([0, 10, 140]);
      return random.vector(length).map((x) => 10 ** (decades * x));
    };
    const [down, across, density] = [scales(m), scales(n), random.pick([0.5, 1])];
    return table(m, n, (i, j) => (random.uniform() < density ? random.uniform(-1, 1) * down[i] * across[j] : 0));
  });

describe.each(METHODS)("%s", (_, svd) => {
  eachEngine(() => {
    test.each(SHAPES)("decomposes a %i×%i matrix", (m, n) => {
      const rows = randomRows(m, n);
      const result = svd(rows, { vectors: true });
      expectDecomposition(rows, result);
      expect(svd(rows).values).toBeNormwiseClose(result.values, 1e-14);
    });

    test("finds prescribed values, with clusters and zeros", () => {
      const values = Array.from({ length: 70 }, (_, k) => (k > 60 ? 0 : 2 ** -Math.floor(k / 4)));
      const rows = withSingularValues(75, values);
      const result = svd(rows, { vectors: true });
      expect(result.values).toBeNormwiseClose(values, 1e-14);
      expectDecomposition(rows, result);
    });
  });

  test.each(AWKWARD)("keeps its promise, and gives complete bases, for $name", ({ rows, truth }) => {
    const result = svd(rows, { vectors: true });
    expect(result.values).toMeetAccuracy(truth, result.accuracy);
    expect(result.values).toBeNormwiseClose(truth, 4e-15);
    expectDecomposition(rows, result);
  });

  test("has a true error below its estimate", () => {
    fc.assert(
      fc.property(gradedMatrices, (rows) => {
        const result = svd(rows);
        const error = resultError(result, { real: oracle.singularValues(rows) }, result.accuracy.measure);
        expect(error).toBeLessThanOrEqual(result.accuracy.estimate);
      }),
    );
  });

  test("gives the same digits for a transpose and for a multiple by a power of two", () => {
    const rows = randomRows(7, 4);
    const { values } = svd(rows);
    expect(svd(transposeOf(rows)).values).toEqual(values);
    for (const factor of [2 ** 1000, 2 ** -1000]) {
      expect(svd(rows.map((row) => row.map((x) => x * factor))).values).toEqual(values.map((x) => x * factor));
    }
  });

  test("gives the logarithm of a value that overflows", () => {
    expect(svd(table(2, 2, () => 1e308)).logValues?.[0]).toBeCloseTo(Math.log(1e308) + Math.LN2, 12);
  });

  test("takes an empty matrix", () => {
    const { values, U, V } = svd([[], []], { vectors: true });
    expect([values.length, U?.nrows, U?.ncols, V?.nrows]).toEqual([0, 2, 0, 0]);
  });

  test("names a bad entry and an unknown option", () => {
    expect(() => svd([[1, Number.NaN]])).toThrowHra("INVALID_INPUT", "A[0][1]");
    expect(() => svd([[1]], { vector: true } as never)).toThrowHra("INVALID_INPUT", "vector");
  });

  test("reports its progress", () => {
    const stages = new Set<string>();
    withProgress(
      ({ stage }) => stages.add(stage),
      () => svd(randomRows(6, 6)),
    );
    expect([...stages].join()).toMatch(/reduction|sweeps/);
  });
});

describe.each(Object.entries({ barlowSvd, twoSidedJacobiSvd }))("%s keeps tiny values", (_, svd) => {
  test.each([
    ["columns", (_: number, j: number) => 10 ** (-20 * ((5 * j) % 12))],
    ["rows", (i: number) => 10 ** (20 * i)],
  ])("of a matrix with graded %s, and says so", (_, scale) => {
    const rows = randomRows(12, 12).map((row, i) => row.map((x, j) => x * scale(i, j)));
    const { values, accuracy } = svd(rows);
    expect(values).toBeRelativelyClose(oracle.singularValues(rows), 5e-14);
    expect(accuracy.measure).toBe("relative");
    expect(accuracy.estimate).toBeLessThan(1e-11);
  });

  test("and returns exact zeros for columns of zeros", () => {
    const rows = randomRows(8, 6).map((row) => row.map((x, j) => (j % 3 === 0 ? 0 : x * 10 ** (-9 * j))));
    expect(svd(rows).values).toBeRelativelyClose(oracle.singularValues(rows), 1e-14);
  });

  test("of Barlow's Example 5.1", () => {
    const [a, b, c] = [10 * 2 ** -52, 2 ** -52 / 1000, 1 / Math.sqrt(3)];
    const rows = [
      [1, a, a, 2 * a],
      [0, c, b, b],
      [0, c, 2 * b, b],
      [0, c, 3 * b, 3 * b],
    ];
    expect(svd(rows).values).toBeRelativelyClose([1, 1, 4.63692e-19, 1.22778e-19], 1e-5);
  });
});

test("barlowSvd owns up to the growth that graded, nearly diagonal matrices cause", () => {
  let damaged = 0;
  for (let seed = 0; seed < 30; seed++) {
    const random = new Random(seed);
    const scales = random.vector(12).map((x) => 10 ** (20 * x));
    const coupling = (distance: number) => (distance === 1 || distance === 2 ? 1e-9 * random.uniform(-1, 1) : 0);
    const rows = table(12, 12, (i, j) => scales[j] * (i === j ? 1 : coupling(i - j)));
    const truth = oracle.singularValues(rows);
    const { values, accuracy } = barlowSvd(rows);
    expect(values).toMeetAccuracy(truth, accuracy);
    if (relativeError(values, truth) > 1e-12) damaged++;
  }
  expect(damaged).toBeGreaterThan(0);
});

describe("the 2×2 kernels of two-sided Jacobi", () => {
  test.each(["arctangent", "normalized-arctangent", "rutishauser", "givens"] as const)(
    "%s decomposes, and promises only normwise accuracy",
    (kernel) => {
      const rows = randomRows(15, 12);
      const result = twoSidedJacobiSvd(rows, { kernel, vectors: true });
      expectDecomposition(rows, result);
      expect(result.accuracy.measure).toBe("normwise");
      expect(result.values).toMeetAccuracy(oracle.singularValues(rows), result.accuracy);
    },
  );

  test("an unknown one is refused, with the choices", () => {
    expect(() => twoSidedJacobiSvd([[1]], { kernel: "fast" as never })).toThrowHra("INVALID_INPUT", "rutishauser");
  });
});

describe.each([...METHODS, ["jacobiSvd", jacobiSvd] as const])("%s on equal entries", (_, svd) => {
  eachEngine(() => {
    test.each([
      [138, 3, 95.2],
      [161, 0, 0.57],
      [129, 1, 0.00125],
    ])("allows for rounding errors that add up, at order %i with %f on the diagonal and %f off it", (n, d, c) => {
      const { values, accuracy } = svd(table(n, n, (i, j) => (i === j ? d : c)));
      const truth = [d + (n - 1) * c, ...Array(n - 1).fill(Math.abs(d - c))];
      expect(values).toMeetAccuracy(truth, accuracy);
    });
  });
});

test("two-sided Jacobi converges where the remains of a matrix of rank 1 are subnormal", () => {
  const [n, entry] = [115, 0.96];
  const { values, accuracy } = twoSidedJacobiSvd(table(n, n, () => entry));
  expect(values).toMeetAccuracy([n * entry, ...Array(n - 1).fill(0)], accuracy);
});

test("Barlow's reduction finds the one tiny value of a triangle as its determinant gives it: his (7.2)", () => {
  const [n, c, s] = [100, 0.3, Math.sqrt(0.91)];
  const C = qr(table(n, n, (i, j) => (j > i ? 0 : s ** j * (i === j ? 1 : -c)))).R.transpose();
  const others = householderSvd(C).values.subarray(0, n - 1);
  const tiny = Math.abs(others.reduce((rest, value, k) => (rest * C.get(k, k)) / value, C.get(n - 1, n - 1)));
  expect(tiny).toBeLessThan(1e-13);
  expect(barlowSvd(C).values[n - 1]).toBeRelativelyClose(tiny, 1e-11);
});

test.each(METHODS)("%s gives the vectors of a matrix that takes several slices", (_, svd) => {
  for (const rows of [randomRows(151, 139), randomRows(70, 131)])
    expectDecomposition(rows, svd(rows, { vectors: true }));
});
