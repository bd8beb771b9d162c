import "@hra/testing/vitest";
import { orthogonalityError, residualError } from "@hra/testing";
import { describe, expect, it } from "vitest";
import { type SvdOptions, svd, toDense } from "../src/index.ts";

const diag = [3, -1e-9, 2, 5e-20, 1];
const off = [1, 2e-9, -1, 1e-12];

describe.each(["upper", "lower"])("the vectors of a bidiagonal matrix with a band named %s", (side) => {
  const A =
    side === "upper"
      ? { type: "bidiagonal" as const, diag, upper: off }
      : { type: "bidiagonal" as const, diag, lower: off };

  it.each<SvdOptions>([
    {},
    { precision: "high" },
    { precision: "mixed", largest: 2 },
    { certify: true, smallest: 2 },
    { precision: "high", certify: true, largest: 3 },
    { method: "dqds" },
    { method: "dqds", precision: "mixed", certify: true },
    { method: "aggressive-deflation", largest: 2 },
    { method: "bisection", certify: true, smallest: 2 },
    { method: "oqds", certify: true, largest: 2 },
    { method: "oqds", certify: true, smallest: 2 },
  ])("come with everything that the options %j give without them", (options) => {
    const { U, V, ...rest } = svd(A, { ...options, vectors: true });
    const alone = svd(A, options);
    const exact = svd(A, { ...options, precision: "double" });
    expect(Object.keys(rest).sort()).toEqual(Object.keys(alone).sort());
    expect(rest.method).toBe(options.method ?? "twisted");
    expect(rest.values).toBeRelativelyClose(alone.values, 1e-15);
    expect(rest.lower ?? []).toBeRelativelyClose(alone.lower ?? [], 1e-13);
    expect(rest.upper?.every((bound, i) => bound < 1.001 * exact.values[i]) ?? true).toBe(true);
    expect(orthogonalityError(U) + orthogonalityError(V)).toBeLessThan(2e-15);
    expect(residualError(toDense(A).toArray(), exact.values, U, V)).toBeLessThan(2e-15);
  });
});
