import "@hra/testing/vitest";
import { oracle } from "@hra/testing";
import { describe, expect, it } from "vitest";
import { eig, gallery, inv, solve, svd, toDense, vandermonde } from "../src/index.ts";

const pascal = (n: number) => toDense(gallery("pascal", n)).toArray();

describe("the totally nonnegative routes", () => {
  it("take a Pascal matrix typed as integers", () => {
    const { values, method } = eig(pascal(22));
    expect(method).toBe("tn");
    expect(values).toBeRelativelyClose(oracle.eigenvalues(pascal(22)).real, 1e-14);
  });

  it("take a banded matrix only by name", () => {
    expect(eig(pascal(2)).method).not.toBe("tn");
    expect(eig(pascal(2), { method: "cauchon" }).values).toBeRelativelyClose(oracle.eigenvalues(pascal(2)).real, 1e-15);
  });

  it("pass on what a later route does better", () => {
    const rowSums = pascal(15).map((row) => row.reduce((sum, entry) => sum + entry));
    expect(solve(pascal(15), rowSums).x).toBeRelativelyClose(
      rowSums.map(() => 1),
      1e-15,
    );
    expect(inv(gallery("hilbert", 5)).method).toBe("cauchy");
    expect(svd(vandermonde([1, -2, 3])).method).not.toBe("tn");
  });

  it("name the node at fault", () => {
    expect(() => svd(vandermonde([1, -2, 3]), { method: "tn" })).toThrowHra("NOT_APPLICABLE", "nodes[1] is negative");
    expect(() => solve(vandermonde([1, 2, 1]), [1, 2, 3])).toThrowHra("SINGULAR", "nodes[0] and nodes[2]");
  });
});
