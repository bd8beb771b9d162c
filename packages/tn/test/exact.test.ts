import { gallery, toDense } from "@hra/structured";
import { oracle, sign, toNumber } from "@hra/testing";
import { describe, expect, it } from "vitest";
import { bdToCauchon, cauchon, cauchonToBd, classify, restoration, schurFunction } from "../src/index.ts";
import { forSeeds, pascalRows, range, tn } from "./support.ts";

const subsets = (n: number) => range(2 ** n).map((mask) => range(n).filter((k) => (mask >> k) & 1));

/** The sign of the least minor, by trying them all. */
function leastMinor(rows: number[][]): number {
  const signs = subsets(rows.length).flatMap((I) =>
    subsets(rows[0].length)
      .filter((J) => J.length === I.length && J.length > 0)
      .map((J) => sign(oracle.determinant(I.map((i) => J.map((j) => rows[i][j]))))),
  );
  return Math.min(...signs);
}

describe("classify", () => {
  it("agrees with trying every minor, at any rank", () => {
    forSeeds(150, (random) => {
      const [m, n] = [random.integer(1, 4), random.integer(1, 4)];
      const start = range(m).map(() => range(n, () => random.pick([0, 1, 1, 2])));
      const rows = random.uniform() < 0.5 ? start : restoration(start).toArray();
      const least = leastMinor(rows);
      expect(classify(rows)).toMatchObject({ totallyNonnegative: least >= 0, totallyPositive: least > 0 });
    });
  });

  it("knows that rounding ends the total positivity of the Hilbert matrix, and where", () => {
    expect(classify(toDense(gallery("hilbert", 8)))).toEqual({
      totallyNonnegative: true,
      totallyPositive: true,
      nonsingular: true,
    });
    const rows = toDense(gallery("hilbert", 20)).toArray();
    const [i, j] = (classify(rows).violation?.match(/rows 0 to (\d+) and columns 0 to (\d+)/) ?? [])
      .slice(1)
      .map(Number);
    const leading = (m: number, n: number) => rows.slice(0, m).map((row) => row.slice(0, n));
    expect(classify(leading(i + 1, j + 1)).totallyNonnegative).toBe(false);
    expect(classify(leading(i, j + 1)).totallyNonnegative).toBe(true);
  });

  it("names a negative entry or 2×2 minor, and tells a singular matrix", () => {
    expect(classify([[1, -1]]).violation).toBe("entry (0, 1) is negative");
    expect(
      classify([
        [1, 2],
        [3, 4],
      ]).violation,
    ).toContain("rows 0, 1 and columns 0, 1");
    expect(
      classify([
        [1, 1],
        [1, 1],
      ]),
    ).toEqual({ totallyNonnegative: true, totallyPositive: false, nonsingular: false });
  });

  it("refuses an order past its limit", () => {
    expect(() => classify(range(129).map(() => range(129, () => 1)))).toThrowHra("TOO_LARGE");
  });
});

describe("the Cauchon algorithm", () => {
  it("gives the published matrix for the Pascal matrix", () => {
    const published = [
      [1 / 4, 1 / 6, 1 / 4, 1],
      [1 / 6, 2 / 10, 6 / 10, 4],
      [1 / 4, 6 / 10, 1, 10],
      [1, 4, 10, 20],
    ];
    expect(cauchon(pascalRows(4)).toArray()).toEqual(published);
  });

  it("is undone by restoration, for any shape, zeros and signs", () => {
    forSeeds(60, (random) => {
      const n = random.integer(1, 5);
      const rows = range(random.integer(1, 5)).map(() => range(n, () => random.integer(-2, 3)));
      const restored = restoration(cauchon(rows)).toArray().flat();
      expect([1, ...restored]).toBeNormwiseClose([1, ...rows.flat()], 1e-12);
    });
  });

  it("agrees with the conversions to and from the decomposition", () => {
    const A = tn([
      [1, 2, 3, 0],
      [4, 5, 6, 2],
      [0, 8, 9, 1],
    ]);
    const mirrored = toDense(A)
      .transpose()
      .toArray()
      .reverse()
      .map((row) => row.reverse());
    expect(bdToCauchon(A).toArray()).toEqual(cauchon(mirrored).toArray());
    expect(cauchonToBd(cauchon(mirrored)).bd.toArray()).toEqual(A.bd);
    expect(() =>
      cauchonToBd([
        [0, 1],
        [1, 1],
      ]),
    ).toThrowHra("NOT_APPLICABLE");
  });
});

describe.each(["jacobi-trudi", "branching"] as const)("schurFunction by %s", (method) => {
  it("is the quotient of a generalized Vandermonde determinant and the plain one", () => {
    const [partition, nodes] = [
      [12, 9, 6, 3, 2, 0],
      [0.3, 0.7, 1.1, 1.15, 2, 3],
    ];
    const exponents = range(6, (j) => partition[5 - j] + j);
    const [top, bottom] = [
      { type: "generalized-vandermonde", nodes, exponents },
      { type: "vandermonde", nodes },
    ].map((A) => toNumber(oracle.determinant(A)));
    expect(schurFunction(partition, nodes, { method }).value).toBeRelativelyClose(top / bottom, 2e-15);
  });

  it("counts tableaux at x = 1, and has its special values", () => {
    expect(schurFunction([2, 1], [1, 1, 1], { method }).value).toBe(8);
    expect(schurFunction([], [2, 3], { method }).value).toBe(1);
    expect(schurFunction([1, 1, 1], [2, 3], { method }).value).toBe(0);
    expect(schurFunction([4], [1e300], { method }).log).toBeRelativelyClose(1200 * Math.LN10, 1e-15);
    expect(() => schurFunction([1, 2], [1], { method })).toThrowHra("INVALID_INPUT", "partition[1]");
  });
});

it("takes a long row or a long column as a determinant of order 1", () => {
  const ones = range(1000, () => 1);
  expect(schurFunction([1000], [1, 1, 1]).value).toBe((1001 * 1002) / 2);
  expect(schurFunction(ones.slice(2), ones).value).toBe((1000 * 999) / 2);
});

it("takes negative variables only in exact arithmetic", () => {
  expect(schurFunction([2, 1], [-1, 3]).value).toBe(-6);
  expect(() => schurFunction([2, 1], [-1, 3], { method: "branching" })).toThrowHra("NOT_APPLICABLE", "x[0]");
});
