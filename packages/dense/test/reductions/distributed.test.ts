import { Matrix, toMatrix } from "@hra/core";
import { oracle } from "@hra/testing";
import "@hra/testing/vitest";
import { expect, test } from "vitest";
import { oneSidedSvd } from "../../src/index.ts";
import { type DistributedOptions, distributedSvd } from "../../src/internal.ts";
import { expectDecomposition, randomRows } from "./support.ts";

const WAITING = Symbol("waiting for the other ranks");

/** Runs the ranks in turn on one thread: each starts over, and replays the finished sums, until it meets a new one. */
function onRanks(rows: number[][], counts: number[], options: DistributedOptions = {}) {
  const starts = counts.map((_, rank) => counts.slice(0, rank).reduce((a, b) => a + b, 0));
  const shares = counts.map((count, rank) =>
    Matrix.tabulate(count, rows[0].length, (i, j) => rows[starts[rank] + i][j]),
  );
  const sums: Float64Array[] = [];
  for (;;) {
    const terms: Float64Array[] = [];
    const results = shares.flatMap((share, rank) => {
      let calls = 0;
      const sum = (values: Float64Array) => {
        if (calls < sums.length) return values.set(sums[calls++]);
        terms.push(values.slice());
        throw WAITING;
      };
      try {
        return [distributedSvd(share, { rank, size: counts.length, sum }, options)];
      } catch (thrown) {
        if (thrown !== WAITING) throw thrown;
        return [];
      }
    });
    if (terms.length === 0) return { results, sums: sums.length };
    expect(terms.map(({ length }) => length)).toEqual(counts.map(() => terms[0].length));
    sums.push(terms.reduce((total, term) => total.map((x, i) => x + term[i])));
  }
}

test.each([
  ["an uneven split", randomRows(14, 6), [9, 2, 3]],
  ["ranks without rows", randomRows(7, 5), [0, 3, 0, 4]],
  ["fewer rows than ranks and columns", randomRows(2, 4), [1, 0, 1]],
  ["rank one", randomRows(6, 4).map((row) => row.map(() => 1)), [1, 5]],
  ["zeros", randomRows(4, 3).map((row) => row.map(() => 0)), [1, 1, 2]],
  ["ranks on different scales", randomRows(6, 3).map((row, i) => row.map((x) => x * (i < 3 ? 1e-300 : 1e300))), [3, 3]],
  ["more rows than one chunk", randomRows(700, 3), [530, 170]],
])("all ranks agree on the values and V, and their rows make up U: %s", (_, rows, counts) => {
  const { results } = onRanks(rows, counts, { vectors: true });
  const [first] = results;
  for (const result of results) expect({ ...result, U: undefined }).toEqual({ ...first, U: undefined });
  expect(results.map(({ U }) => U?.nrows)).toEqual(counts);
  expect(first.values).toMeetAccuracy(oracle.singularValues(rows), first.accuracy);
  expectDecomposition(rows, { ...first, U: toMatrix(results.flatMap(({ U }) => U?.toArray() ?? [])) });
});

test("a column takes one sum, half of what it takes when it is normalized first", () => {
  const rows = randomRows(12, 7);
  expect(onRanks(rows, [5, 7]).sums).toBe(1 + 7);
  expect(onRanks(rows, [5, 7], { sums: 2 }).sums).toBe(1 + 2 * 7);
  const withZeroColumn = rows.map((row) => [0, ...row]);
  expect(onRanks(withZeroColumn, [5, 7]).sums).toBe(1 + 8);
});

test("one rank gives the sequential result bit for bit", () => {
  const rows = randomRows(9, 6);
  expect(onRanks(rows, [9], { vectors: true }).results).toEqual([oneSidedSvd(rows, { vectors: true })]);
});
