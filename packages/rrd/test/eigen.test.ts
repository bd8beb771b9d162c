import { type Eigenpairs, Matrix, wide, wideLog } from "@hra/core";
import { oracle, orthogonalityError, Random, referenceCases, residualError } from "@hra/testing";
import { eachEngine } from "@hra/testing/vitest";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { implicitJacobi, jOrthogonalJacobi, signedSvd, symmetricCauchyRrd, symmetricEigenpairs } from "../src/index.ts";
import { graded, randoms, range } from "./support.ts";

const METHODS: [string, typeof signedSvd][] = [
  ["implicit Jacobi", implicitJacobi],
  [
    "implicit Jacobi without its preconditioner",
    (rrd, options) => implicitJacobi(rrd, { ...options, precondition: false }),
  ],
  ["J-orthogonal Jacobi", jOrthogonalJacobi],
  ["the signed SVD", signedSvd],
];

function expectEigenvectors(rows: number[][], { values, vectors }: Eigenpairs) {
  if (!vectors) throw new Error("no vectors");
  expect(orthogonalityError(vectors)).toBeLessThan(1e-14);
  expect(residualError(rows, values, vectors, vectors)).toBeLessThan(1e-13);
}

describe.each(METHODS)("%s", (_, solve) => {
  eachEngine(() => {
    test("finds every eigenpair for any d, with exact zeros where X is tall or d has zeros", () => {
      const property = fc.property(randoms, (random) => {
        const n = random.integer(1, 9);
        const d = graded(random, random.integer(1, n), 60).map((entry, k) => (k === 3 ? 0 : entry));
        const X = random.rows(n, d.length);
        const result = solve({ X, d }, { vectors: true });
        expect(result.accuracy.measure).toBe("relative");
        expect(result.values).toMeetAccuracy(oracle.eigenvalues({ type: "symmetric-rrd", X, d }).real, result.accuracy);
        expectEigenvectors(
          X.map((x) => X.map((y) => d.reduce((sum, pivot, k) => sum + x[k] * pivot * y[k], 0))),
          result,
        );
      });
      fc.assert(property, { numRuns: 15 });
    });
  });

  test("separates the vectors of eigenvalues ±λ", () => {
    const result = solve(
      {
        X: [
          [1, 1],
          [1, -1],
        ],
        d: [1, -1],
      },
      { vectors: true },
    );
    expect(result.values).toBeRelativelyClose([-2, 2], 1e-15);
    expectEigenvectors(
      [
        [0, 2],
        [2, 0],
      ],
      result,
    );
  });

  test("takes order 0 and rank 0", () => {
    expect(solve({ X: [], d: [] }, { vectors: true }).values).toHaveLength(0);
    const result = solve({ X: [[1], [2]], d: [0] }, { vectors: true });
    expect([...result.values]).toEqual([0, 0]);
    expectEigenvectors(
      [
        [0, 0],
        [0, 0],
      ],
      result,
    );
  });
});

describe("implicitJacobi", () => {
  test.each([
    ["cauchy-two-clusters-100", 4],
    ["cauchy-indefinite-hilbert-100", 5],
  ])("repeats the experiment of Dopico, Koev and Molera on %s, within a sweep of their %i", (name, sweeps) => {
    const { matrix, expected } = referenceCases("rrd").find((each) => each.name === name) as never as {
      matrix: { x: number[] };
      expected: { values: string[] };
    };
    const result = implicitJacobi(symmetricCauchyRrd(matrix.x));
    expect(result.values).toBeRelativelyClose(expected.values, 2e-14);
    expect(Math.abs(result.sweeps - sweeps)).toBeLessThanOrEqual(1);
  });

  test("keeps a small row apart from a pair whose diagonal is 0", () => {
    const X = [
      [1, 1, 0],
      [1, 1, 1],
      [1, -1, 0],
    ];
    const d = [1e300, -1e300, 1e-300];
    expect(implicitJacobi({ X, d }).values).toBeRelativelyClose(
      oracle.eigenvalues({ type: "symmetric-rrd", X, d }).real,
      1e-14,
    );
  });

  test("eigenvalues far below the double range multiply up to the determinant", () => {
    const rrd = symmetricCauchyRrd(range(260).map((i) => i + 0.5));
    const { logValues = [], accuracy } = implicitJacobi(rrd);
    const sum = (logs: ArrayLike<number>) => Array.from(logs).reduce((total, log) => total + log, 0);
    expect(logValues[0]).toBeLessThan(-900);
    expect(sum(logValues)).toBeRelativelyClose(sum(rrd.d.map(wideLog)), 1e-14);
    expect(accuracy.estimate).toBeLessThan(1e-10);
  });

  test("dependent columns get a normwise claim, and the methods that need independent ones refuse them", () => {
    const rrd = {
      X: [
        [1, 1, 2],
        [2, 3, 5],
      ],
      d: [1, -2, 3],
    };
    const result = implicitJacobi(rrd);
    expect(result.accuracy.measure).toBe("normwise");
    expect(result.values).toMeetAccuracy(oracle.eigenvalues({ type: "symmetric-rrd", ...rrd }).real, result.accuracy);
    expect(() => jOrthogonalJacobi(rrd)).toThrowHra("NOT_APPLICABLE", "dependent");
    expect(() => implicitJacobi(rrd, { precondition: false })).toThrowHra("NOT_APPLICABLE", "dependent");
  });

  test("bad input gets an error that names its cause", () => {
    expect(() => implicitJacobi({ X: [[1, 2]], d: [1] })).toThrowHra("INVALID_INPUT", "columns of X");
    expect(() => implicitJacobi({ X: [[1]], d: [Number.NaN] })).toThrowHra("INVALID_INPUT", "d[0]");
    expect(() => implicitJacobi({ X: [[1]], d: [1], Y: [[2]] } as never)).toThrowHra("INVALID_INPUT", "signedSvd");
    const vast = {
      X: [
        [1, 0],
        [1, 1],
      ],
      d: [wide(1, 3000), 1],
    };
    expect(() => implicitJacobi(vast, { precondition: false })).toThrowHra("NOT_APPLICABLE", "range");
    expect(() => symmetricCauchyRrd(range(3001).map((i) => i + 1))).toThrowHra("TOO_LARGE", "3000");
  });
});

test.each([implicitJacobi, jOrthogonalJacobi])(
  "%o keeps its accuracy at an order where neighbours are rotated first",
  (solve) => {
    const random = new Random(7);
    const [X, d] = [random.rows(150, 150), graded(random, 150, 15)];
    const result = solve({ X, d }, { vectors: true });
    const rows = X.map((x) => X.map((y) => d.reduce((sum, pivot, k) => sum + x[k] * pivot * y[k], 0)));
    expectEigenvectors(rows, result);
    expect(result.values).toBeRelativelyClose(signedSvd({ X, d }).values, 1e-12);
  },
);

test("the signed SVD takes unequal factors of a symmetric matrix, and refuses those of another", () => {
  const X = [
    [1, 0],
    [0, 1],
  ];
  expect(
    signedSvd({
      X,
      d: [1, 2],
      Y: [
        [0, 1],
        [2, 0],
      ],
    }).values,
  ).toBeRelativelyClose([-2, 2], 1e-15);
  expect(() =>
    signedSvd({
      X,
      d: [1, 1],
      Y: [
        [0, 1],
        [-1, 0],
      ],
    }),
  ).toThrowHra("NOT_APPLICABLE", "not symmetric");
  expect(() =>
    signedSvd({
      X,
      d: [1, 1e-30],
      Y: [
        [1, 0],
        [1, 1],
      ],
    }),
  ).toThrowHra("NOT_APPLICABLE", "not symmetric");
});

test("the signed SVD allows for the asymmetry that it lets pass, and refuses factors that could hide more", () => {
  const X = Matrix.identity(2);
  const nearly = signedSvd({
    X,
    d: [1, 1e-30],
    Y: [
      [1, 0],
      [4e-7, 1],
    ],
  });
  expect(nearly.values).toMeetAccuracy([1e-30, 1], nearly.accuracy);
  const hidden = {
    X: [
      [1, 0, 1],
      [0, 1, 1],
    ],
    d: [1, 1, 1],
    Y: [
      [0, -2, 1],
      [1, 0, 0],
    ],
  };
  expect(() => signedSvd(hidden)).toThrowHra("NOT_APPLICABLE", "symmetric");
});

test("the estimate allows for a stated error in d and in X at once", () => {
  const error = 2 ** -20;
  const { values, accuracy } = implicitJacobi({ X: [[1 + error]], d: [1 + error], error });
  expect(values).toMeetAccuracy([1], accuracy);
});

describe("symmetricEigenpairs", () => {
  /** D·B·D for a random symmetric B with the given diagonal. */
  function scaledMatrix(random: Random, n: number, diagonal: (i: number) => number, decades: number) {
    const [B, scales] = [random.rows(n, n), graded(random, n, decades)];
    return B.map((_, i) =>
      B.map((_, j) => (i === j ? diagonal(i) : B[Math.max(i, j)][Math.min(i, j)]) * (scales[i] * scales[j])),
    );
  }

  eachEngine(() => {
    test.each([
      ["definite", () => 9],
      ["indefinite", (i: number) => 9 * (-1) ** i],
    ])("a graded %s matrix keeps its small eigenvalues", (_, diagonal) => {
      const property = fc.property(
        randoms,
        fc.constantFrom("implicit-jacobi", "j-orthogonal", "signed-svd"),
        (random, method) => {
          const rows = scaledMatrix(random, random.integer(1, 8), diagonal, 100);
          const result = symmetricEigenpairs(rows, { method, vectors: true });
          expect(result.accuracy).toEqual({ measure: "relative", estimate: expect.closeTo(0, 12) });
          expect(result.values).toMeetAccuracy(oracle.eigenvalues(rows).real, result.accuracy);
          expectEigenvectors(rows, result);
        },
      );
      fc.assert(property, { numRuns: 12 });
    });
  });

  test("2×2 pivots do not cancel on a graded matrix with a zero diagonal", () => {
    const rows = scaledMatrix(new Random(4), 6, () => 0, 20);
    expect(symmetricEigenpairs(rows).values).toBeRelativelyClose(oracle.eigenvalues(rows).real, 1e-13);
  });

  test("at order 150 the estimates stay within reach of the true errors", () => {
    const n = 150;
    // Q·Λ·Qᵀ for a sine transform Q, which is symmetric only to rounding.
    const Q = range(n).map((i) =>
      range(n).map((k) => Math.sin((Math.PI * (((i + 1) * (k + 1)) % (2 * n + 2))) / (n + 1))),
    );
    const product = Q.map((p) =>
      Q.map((q) => p.reduce((sum, entry, k) => sum + entry * (k % 3 ? 0.1 : -0.1) * q[k], 0)),
    );
    const full = symmetricEigenpairs(product);
    expect(full.values).toBeRelativelyClose(
      range(n).map((k) => ((k < n / 3 ? -0.1 : 0.1) * (n + 1)) / 2),
      1e-13,
    );
    expect(full.accuracy.estimate).toBeLessThan(2e-12);

    const ring = symmetricEigenpairs(
      range(n).map((i) => range(n).map((j) => (i === j ? 2 : -Number([1, n - 1].includes(Math.abs(i - j)))))),
    );
    const truth = range(n).map((k) => 4 * Math.sin((Math.PI * Math.ceil(k / 2)) / n) ** 2);
    expect(ring.values).toMeetAccuracy(truth, ring.accuracy);
    expect(ring.accuracy.estimate).toBeLessThan(2e-13);
  });

  test("the estimate covers the rounding of a small eigenvalue, where all entries err the same way", () => {
    const [n, diagonal] = [100, 0.1 + 1e-7];
    const { values, accuracy } = symmetricEigenpairs(
      range(n).map((i) => range(n).map((j) => (i === j ? diagonal : 0.1))),
    );
    expect(accuracy.measure).toBe("relative");
    expect(values).toMeetAccuracy([...Array(n - 1).fill(diagonal - 0.1), diagonal + (n - 1) * 0.1], accuracy);
  });

  test("asymmetry between two rows that are all but 0 leaves a normwise claim", () => {
    const { values, accuracy } = symmetricEigenpairs([
      [1e300, 1e-100, 1e-100],
      [1e-100, 0, 1e-116],
      [1e-100, -1e-116, 0],
    ]);
    expect(accuracy).toEqual({ measure: "normwise", estimate: expect.closeTo(0, 13) });
    expect(values).toMeetAccuracy([0, 0, 1e300], accuracy);
  });

  test("a singular matrix gets a normwise claim, unless rows of zeros are the cause", () => {
    const ones = symmetricEigenpairs([
      [1, 1, 1],
      [1, 1, 1],
      [1, 1, 1],
    ]);
    expect(ones.accuracy.measure).toBe("normwise");
    expect(ones.values).toMeetAccuracy([0, 0, 3], ones.accuracy);
    const padded = symmetricEigenpairs([
      [2, 0, 1],
      [0, 0, 0],
      [1, 0, 2],
    ]);
    expect(padded.accuracy.measure).toBe("relative");
    expect(padded.values).toMeetAccuracy([0, 1, 3], padded.accuracy);
  });

  test("entries may be subnormal, or next to overflow", () => {
    for (const scale of [2 ** -1060, 1.25 * 2 ** 1022]) {
      const { logValues, values } = symmetricEigenpairs(
        [
          [1, 3],
          [3, 1],
        ].map((row) => row.map((entry) => entry * scale)),
      );
      expect(logValues).toBeRelativelyClose([Math.log(2 * scale), Math.log(4) + Math.log(scale)], 1e-15);
      expect(values[0]).toBeRelativelyClose(-2 * scale, 1e-15);
    }
  });

  test("asymmetry in the last digit is accepted and allowed for; more is refused", () => {
    const rows = [
      [2, 1 + 8 * Number.EPSILON],
      [1, 2],
    ];
    const result = symmetricEigenpairs(rows);
    expect(result.values).toMeetAccuracy(oracle.eigenvalues(rows).real, result.accuracy);
    expect(result.accuracy.estimate).toBeGreaterThan(
      symmetricEigenpairs([
        [2, 1],
        [1, 2],
      ]).accuracy.estimate,
    );
    expect(() =>
      symmetricEigenpairs([
        [1, 1e-40],
        [-1e-40, 1e-80],
      ]),
    ).toThrowHra("NOT_APPLICABLE", "entry (0, 1)");
  });
});
