import "@hra/testing/vitest";
import { CASE_FILES, referenceCases, resultError, trueNumbersOf, vectorError, weightError } from "@hra/testing";
import { describe, expect, test } from "vitest";
import { cond, det, eig, gauss, inv, solve, svd } from "../src/index.ts";

function checkWeights(rule, { expected, tolerance, weightTolerance = tolerance }) {
  if (expected.logWeights) expect(weightError(rule, expected.logWeights)).toBeLessThanOrEqual(weightTolerance);
  else expect(rule.weights).toBeRelativelyClose(expected.weights, weightTolerance);
}

describe.each(CASE_FILES)("the reference cases of %s", (file) => {
  const runs = referenceCases(file).flatMap((c) => (c.methods ?? ["auto"]).map((method) => [c.name, method, c]));

  test.each(runs)("%s by %s is within its tolerance and its own estimate", (_, method, c) => {
    const input = structuredClone(c.matrix ?? c.weight);
    const further = { solve: [c.rhs], gauss: [c.n] }[c.call] ?? [];
    const result = { svd, eig, solve, inv, det, cond, gauss }[c.call](input, ...further, { ...c.options, method });
    expect(input).toEqual(c.matrix ?? c.weight);
    if (method !== "auto") expect(result.method).toBe(method);

    const errorIn = (measure) => resultError(result, trueNumbersOf(c), measure);
    expect(errorIn(c.measure)).toBeLessThanOrEqual(c.tolerance);
    const roundingOfTruth = result.low ? 1e-39 : 1e-19;
    expect(errorIn(result.accuracy.measure)).toBeLessThanOrEqual(result.accuracy.estimate + roundingOfTruth);

    if (c.call === "gauss") checkWeights(result, c);
    for (const key of ["U", "V", "vectors"].filter((name) => c.expected[name])) {
      expect(vectorError(result[key], c.expected[key])).toBeLessThanOrEqual(c.vectorTolerance);
    }
  });
});
