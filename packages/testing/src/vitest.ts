// Importing this module registers the matchers, and seeds fast-check.
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, vi } from "vitest";
import { type Computed, normwiseError, relativeError, type Truth } from "./errors.ts";

fc.configureGlobal({ seed: 20261221, numRuns: 50 });

interface MatcherResult {
  pass: boolean;
  message(): string;
}

function within(measure: string, error: number, tolerance: number): MatcherResult {
  return {
    pass: error <= tolerance,
    message: () => `the ${measure} error is ${error.toExponential(2)}, against ${tolerance.toExponential(2)}`,
  };
}

expect.extend({
  /** Each value is within `tolerance` of its truth, measured against itself. */
  toBeRelativelyClose: (computed: Computed, truth: Truth, tolerance: number) =>
    within("relative", relativeError(computed, truth), tolerance),

  /** Each value is within `tolerance` of its truth, measured against the largest. */
  toBeNormwiseClose: (computed: Computed, truth: Truth, tolerance: number) =>
    within("normwise", normwiseError(computed, truth), tolerance),

  /** The values are as accurate as the result claims. */
  toMeetAccuracy(computed: Computed, truth: Truth, claim: { measure: string; estimate: number }) {
    const error = (claim.measure === "relative" ? relativeError : normwiseError)(computed, truth);
    return within(claim.measure, error, claim.estimate);
  },

  /** The function throws an `HraError` with this code, and a message that holds `text`. */
  toThrowHra(work: () => unknown, code: string, text: string | RegExp = "") {
    try {
      work();
    } catch (thrown) {
      const error = thrown as Error & { code?: string };
      const says = typeof text === "string" ? error.message.includes(text) : text.test(error.message);
      const pass = error.name === "HraError" && error.code === code && says;
      return { pass, message: () => `expected ${code} with ${text}, got ${error.code}: ${error.stack}` };
    }
    return { pass: false, message: () => `expected ${code}, but nothing was thrown` };
  },
});

/** Declares the tests twice: on the SIMD kernels, and on a host without WebAssembly. */
export function eachEngine(declare: (engine: "WebAssembly" | "plain TypeScript") => void): void {
  describe("in WebAssembly", () => declare("WebAssembly"));
  describe("in plain TypeScript", () => {
    beforeAll(() => void vi.stubGlobal("WebAssembly", undefined));
    afterAll(() => void vi.unstubAllGlobals());
    declare("plain TypeScript");
  });
}

export { eachMpi } from "./each-mpi.ts";
