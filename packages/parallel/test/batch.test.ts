import "@hra/testing/vitest";
import { cond, det, eig, gallery, inv, Matrix, solve, svd } from "@hra/linalg";
import { expect, it } from "vitest";
import { batchOnThreads } from "../src/index.ts";
import { minMatrix } from "./support.ts";

const MATRICES = [minMatrix(5).matrix, gallery("hilbert", 12), minMatrix(3).matrix.toArray(), [[2]]];

it.each(Object.entries({ svd, eig, inv, det, cond }))(
  "a batch of %s gives what the call gives, in order",
  async (name, call) => {
    expect(await batchOnThreads(name, MATRICES, { threads: 2 })).toEqual(MATRICES.map((A) => call(A)));
  },
);

it("a batch of solve takes each matrix with its right-hand side", async () => {
  const systems = [5, 12, 3, 1].map((n, k) => ({ matrix: MATRICES[k], b: Array(n).fill(1) }));
  expect(await batchOnThreads("solve", systems, { threads: 2 })).toEqual(
    systems.map(({ matrix, b }) => solve(matrix, b)),
  );
});

it("passes the options on, and returns real matrices", async () => {
  const [result] = await batchOnThreads("svd", MATRICES, { vectors: true, method: "barlow", threads: 2 });
  expect(result.method).toBe("barlow");
  expect(result.U).toBeInstanceOf(Matrix);
});

it("keeps many problems in order, and reports its progress up to 1", async () => {
  const heard = [];
  const numbers = Array.from({ length: 1001 }, (_, k) => k + 1);
  const results = await batchOnThreads(
    "det",
    numbers.map((k) => [[k]]),
    { threads: 2, onProgress: ({ fraction }) => heard.push(fraction) },
  );
  expect(results.map(({ value }) => value)).toEqual(numbers);
  expect(heard).toEqual(heard.toSorted((a, b) => a - b));
  expect(heard.at(-1)).toBe(1);
});

it("takes a matrix whose entries are behind a method", async () => {
  const [{ value }] = await batchOnThreads("det", [{ rows: 2, columns: 2, get: (i, j) => (i === j ? 3 : 0) }]);
  expect(value).toBe(9);
});

it("has no results for no problems", async () => {
  expect(await batchOnThreads("svd", [])).toEqual([]);
});

it.each([
  ["inv", [[[1]], [[0]]], {}, "SINGULAR", "problems[1]: "],
  ["svd", [[[1]], [[2]], [[Number.NaN]]], {}, "INVALID_INPUT", "problems[2]: "],
  ["solve", [[[1]]], {}, "INVALID_INPUT", "matrix and b"],
  ["svd", [[[1]]], { norm: 1 }, "INVALID_INPUT", "unknown option"],
  ["svd", [[[1]]], { vectors: () => true }, "INVALID_INPUT", "vectors"],
  ["svd", "A", {}, "INVALID_INPUT", "an array"],
  ["qr", [], {}, "INVALID_INPUT", "one of"],
])("a bad batch of %s is refused with the cause (%#)", async (call, problems, options, code, text) => {
  const refusal = { name: "HraError", code, message: expect.stringContaining(text) };
  await expect(batchOnThreads(call, problems, options)).rejects.toMatchObject(refusal);
});
