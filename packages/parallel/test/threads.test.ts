import "@hra/testing/vitest";
import { Matrix, svd } from "@hra/linalg";
import { oracle, orthogonalityError, residualError } from "@hra/testing";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { rowRange, svdOnThreads } from "../src/index.ts";
import { minMatrix, randomMatrix } from "./support.ts";

describe.each([1, 2, 3])("on %i threads", (threads) => {
  const oneSided = { method: "one-sided", threads } as const;

  it.each([
    [23, 7],
    [7, 23],
    [9, 9],
    [2, 2],
    [1, 4],
    [1, 1],
  ])("one-sided decomposes a %i×%i matrix as accurately as it claims", async (m, n) => {
    const rows = randomMatrix(m, n).toArray();
    const { method, values, accuracy, U, V } = await svdOnThreads(rows, { ...oneSided, vectors: true });
    expect(method).toBe("one-sided");
    expect(accuracy.estimate).toBeLessThan(1e-11);
    expect(values).toMeetAccuracy(oracle.singularValues(rows), accuracy);
    expect([U.toArray().length, V.toArray().length]).toEqual([m, n]);
    expect(Math.max(orthogonalityError(U), orthogonalityError(V), residualError(rows, values, U, V))).toBeLessThan(
      1e-14,
    );
  });

  it("one-sided keeps its claim for any shape, rank and scale", async () => {
    const size = fc.integer({ min: 0, max: 7 });
    const scale = fc.constantFrom(1e-300, 1, 1e300);
    const property = fc.asyncProperty(
      size,
      size,
      scale,
      fc.infiniteStream(fc.integer({ min: -1, max: 1 })),
      async (m, n, unit, entries) => {
        const A = Matrix.tabulate(m, n, () => unit * entries.next().value);
        const { values, accuracy, U } = await svdOnThreads(A, { ...oneSided, vectors: true });
        expect(values).toMeetAccuracy(m * n > 0 ? oracle.singularValues(A.toArray()) : [], accuracy);
        expect([U.nrows, U.ncols]).toEqual([m, Math.min(m, n)]);
        expect(orthogonalityError(U)).toBeLessThan(1e-14);
      },
    );
    await fc.assert(property, { numRuns: 25 });
  });

  it("one-sided repeats bit for bit, and leaves the matrix as it was", async () => {
    const A = randomMatrix(1001, 40);
    const first = await svdOnThreads(A, oneSided);
    for (let run = 0; run < 3; run++) expect(await svdOnThreads(A, oneSided)).toEqual(first);
    expect(Buffer.compare(Buffer.from(A.data.buffer), Buffer.from(randomMatrix(1001, 40).data.buffer))).toBe(0);
  });

  it("jacobi finds the values of min(i, j)", async () => {
    const { matrix, values } = minMatrix(130);
    const result = await svdOnThreads(matrix, { method: "jacobi", threads });
    expect(result.values).toMeetAccuracy(values, result.accuracy);
    expect(result).toEqual(svd(matrix, { method: "jacobi" }));
  });

  it.each([
    ["a graded matrix", randomMatrix(110, 100, 0.01), "jacobi"],
    ["a wide matrix", randomMatrix(70, 90), "jacobi"],
    ["a singular matrix", Matrix.tabulate(80, 80, (i, j) => (i * j) % 37), "jacobi"],
    ["a small matrix", randomMatrix(5, 3), "jacobi"],
    [
      "a Cauchy matrix",
      { type: "cauchy", x: Array.from({ length: 70 }, (_, i) => i + 1), y: Array.from({ length: 70 }, (_, i) => i) },
      "rrd",
    ],
  ])("the shared sweeps give the bits of svd for %s", async (_, A, method) => {
    const result = await svdOnThreads(A, { method, vectors: true, threads });
    expect(result.U).toBeInstanceOf(Matrix);
    expect(result).toEqual(svd(A, { method, vectors: true }));
  });
});

describe("svdOnThreads", () => {
  it("is svd itself on one thread", async () => {
    const A = randomMatrix(90, 30);
    const options = { method: "one-sided", vectors: true } as const;
    expect(await svdOnThreads(A, { ...options, threads: 1 })).toEqual(svd(A, options));
  });

  it("never trades the accuracy of auto for threads", async () => {
    const graded = randomMatrix(100, 70, 0.001);
    expect(await svdOnThreads(graded, { threads: 2 })).toEqual(svd(graded));
    const { matrix } = minMatrix(70);
    expect(await svdOnThreads(matrix, { threads: 2 })).toEqual(svd(matrix));
    const bidiagonal = { type: "bidiagonal", diag: [1, 1e-100, 3], upper: [1, 1] } as const;
    const options = { precision: "high" } as const;
    expect(await svdOnThreads(bidiagonal, { ...options, threads: 2 })).toEqual(svd(bidiagonal, options));
  });

  it("shares out a well-conditioned matrix under auto, and falls back on jacobi for an ill-conditioned one", async () => {
    const A = randomMatrix(200, 64);
    const { method, values, accuracy } = await svdOnThreads(A, { threads: 2 });
    expect([method, accuracy.measure]).toEqual(["one-sided", "relative"]);
    expect(values).toBeRelativelyClose(svd(A, { method: "jacobi" }).values, 1e-14);
    const repeated = Matrix.tabulate(200, 64, (i, j) => A.get(i, j % 63));
    expect(await svdOnThreads(repeated, { threads: 2 })).toEqual(svd(repeated, { method: "jacobi" }));
  });

  it("cuts out the smallest values, with their vectors", async () => {
    const options = { method: "one-sided", vectors: true, threads: 2 } as const;
    const all = await svdOnThreads(randomMatrix(9, 5), options);
    const { values, U } = await svdOnThreads(randomMatrix(9, 5), { ...options, smallest: 2 });
    expect([values, U.data]).toEqual([all.values.slice(3), all.U.data.slice(27)]);
  });

  it.each(["one-sided", "jacobi"])("copies the matrix before it returns, for %s", async (method) => {
    const A = randomMatrix(20, 6);
    const pending = svdOnThreads(A, { method, threads: 2 });
    A.data.fill(Number.NaN);
    expect((await pending).values).toBeRelativelyClose(oracle.singularValues(randomMatrix(20, 6).toArray()), 1e-14);
  });

  it("answers calls that are made at once", async () => {
    const problems = [5, 6, 7, 8].map(minMatrix);
    const results = await Promise.all(
      problems.map(({ matrix }) => svdOnThreads(matrix, { method: "one-sided", threads: 2 })),
    );
    for (const [k, { values }] of results.entries()) expect(values).toBeNormwiseClose(problems[k].values, 1e-14);
  });

  it.each([
    ["one-sided", "bidiagonal reduction"],
    ["jacobi", "Jacobi sweeps"],
  ])("reports the progress of %s", async (method, stage) => {
    const heard = [];
    await svdOnThreads(randomMatrix(90, 80), { method, threads: 2, onProgress: (progress) => heard.push(progress) });
    expect(heard).toContainEqual({ stage, fraction: 0 });
  });

  it.each([
    [{ threads: 0 }, "INVALID_INPUT", "threads is 0"],
    [{ threads: 1.5 }, "INVALID_INPUT", "an integer"],
    [{ threads: 1e6 }, "TOO_LARGE", "256"],
    [{ signal: {} }, "INVALID_INPUT", "an AbortSignal"],
    [{ onProgress: 1 }, "INVALID_INPUT", "a function"],
    [{ thread: 2 }, "INVALID_INPUT", "signal"],
    [{ method: () => 1 }, "INVALID_INPUT", "method"],
    [{ method: "one-sided", precision: "high" }, "NOT_APPLICABLE", "precision"],
    [{ method: "dqds" }, "NOT_APPLICABLE", "dqds"],
    [null, "INVALID_INPUT", "an object"],
  ])("refuses the options %o", async (options, code, text) => {
    const refusal = { name: "HraError", code, message: expect.stringContaining(text) };
    await expect(svdOnThreads(randomMatrix(4, 3), options)).rejects.toMatchObject(refusal);
  });
});

describe("rowRange", () => {
  it("tiles the rows with ranges that differ by one row at most", () => {
    fc.assert(
      fc.property(fc.nat(100), fc.integer({ min: 1, max: 12 }), (nrows, size) => {
        const ranges = Array.from({ length: size }, (_, rank) => rowRange(nrows, { rank, size }));
        expect([0, ...ranges.map(([, end]) => end)]).toEqual([...ranges.map(([start]) => start), nrows]);
        for (const [start, end] of ranges) expect(Math.abs(end - start - nrows / size)).toBeLessThan(1);
      }),
    );
  });
});
