// Crosses each call with each kind of matrix, method and option. A cell is right, or says what to do instead.
import "@hra/testing/vitest";
import { big, compare, oracle, orthogonalityError, residualError, resultError } from "@hra/testing";
import { describe, expect, test } from "vitest";
import { columnSpace, cond, det, eig, inv, nullSpace, pinv, rank, solve, svd, toDense } from "../src/index.ts";
import { methodsOf } from "../src/internal.ts";
import { EXAMPLES } from "./examples.ts";

const ORACLE_ERROR = 1e-37;
const WAY_FORWARD = /Leave the method|drop the option|eig (supports|takes)|use svd/;
const SPECTRUM_OPTIONS = [
  {},
  { vectors: true },
  { smallest: 2 },
  { largest: 2, vectors: true },
  { certify: true },
  { precision: "high" },
  { precision: "mixed" },
];

/** Runs each method with each set of options, and hands what was answered to `check`. */
function eachAnswer(call, optionSets, run, check) {
  for (const method of ["auto", ...methodsOf(call)]) {
    for (const options of optionSets) {
      const label = JSON.stringify({ method, ...options });
      let result = null;
      try {
        result = run({ method, ...options });
      } catch (error) {
        expect({ label, code: error.code, message: error.message }).toMatchObject({
          code: "NOT_APPLICABLE",
          message: expect.stringMatching(WAY_FORWARD),
        });
        const mustAnswer =
          call !== "eig" && method === "auto" && !options.precision && !options.certify && !options.ordering;
        expect(mustAnswer, `${label}: ${error.message}`).toBe(false);
        continue;
      }
      if (method !== "auto") expect(result.method, label).toBe(method);
      check(result, options, label);
    }
  }
}

function expectRight(result, truth, label, loosest = 1e-8) {
  const { measure, estimate } = result.accuracy;
  expect(resultError(result, truth, measure), label).toBeLessThanOrEqual(estimate + ORACLE_ERROR);
  expect(estimate, label).toBeLessThan(loosest);
}

function checkSpectrum(call, matrix, whole) {
  const rows = toDense(matrix).toArray();
  return (result, { smallest, largest, vectors, certify, precision }, label) => {
    const count = smallest ?? largest ?? whole.real.length;
    const cut = (list) => ((call === "svd") === Boolean(smallest) ? list?.slice(-count) : list?.slice(0, count));
    const truth = { real: cut(whole.real), imag: cut(whole.imag) };
    expectRight(result, truth, label, { high: 1e-25, mixed: 1e-3 }[precision]);
    expect("low" in result, label).toBe(precision === "high");
    expect("lower" in result, label).toBe(certify === true);
    expect("U" in result || "vectors" in result, label).toBe(vectors === true);
    if (certify) {
      // An exact value is its own bound, and the oracle's last bit may fall either side of it.
      const holds = (value, i) =>
        (result.lower[i] === result.values[i] && result.upper[i] === result.values[i]) ||
        (compare(big(result.lower[i]), value) <= 0 && compare(value, big(result.upper[i])) <= 0);
      expect(truth.real.every(holds), label).toBe(true);
    }
    if (vectors && !result.imag) {
      const [U, V] = [result.U ?? result.vectors, result.V ?? result.vectors];
      expect(residualError(rows, result.values, U, V), label).toBeLessThan(1e-12);
      if (result.U) expect(Math.max(orthogonalityError(U), orthogonalityError(V)), label).toBeLessThan(1e-13);
    }
  };
}

describe.each(Object.entries(EXAMPLES))("%s", (_, matrix) => {
  const { nrows, ncols } = toDense(matrix);
  const b = Array.from({ length: nrows }, (_, i) => Math.cos(i));
  const against = (real) => (result, _, label) => expectRight(result, { real }, label);

  test("svd", () => {
    const check = checkSpectrum("svd", matrix, { real: oracle.singularValues(matrix) });
    eachAnswer("svd", SPECTRUM_OPTIONS, (options) => svd(matrix, options), check);
  });

  test("solve", () => {
    const orderings = [{}, { ordering: "rows" }, { ordering: "gu" }];
    eachAnswer("solve", orderings, (options) => solve(matrix, b, options), against(oracle.solve(matrix, b)));
  });

  test("cond", () => {
    const norms = (nrows === ncols ? [1, 2, "inf"] : [2]).map((norm) => ({ norm }));
    const check = (result, { norm }, label) => expectRight(result, { real: [oracle.condition(matrix, norm)] }, label);
    eachAnswer("cond", norms, (options) => cond(matrix, options), check);
  });

  test("rank, pinv and the subspaces", () => {
    const full = Math.min(nrows, ncols);
    expect(rank(matrix).value).toBe(full);
    expectRight(pinv(matrix), { real: oracle.inverse(matrix).flat() }, "pinv");
    expect([nullSpace(matrix).matrix.ncols, columnSpace(matrix).matrix.ncols]).toEqual([ncols - full, full]);
  });

  test("an option of another call is refused, not ignored", () => {
    expect(() => svd(matrix, { norm: 1 })).toThrowHra("INVALID_INPUT", 'unknown option "norm"');
    for (const call of [cond, rank, pinv, nullSpace, columnSpace, (A, options) => solve(A, b, options)]) {
      expect(() => call(matrix, { vectors: true })).toThrowHra("INVALID_INPUT", 'unknown option "vectors"');
    }
  });

  if (nrows !== ncols) {
    test("the calls that need a square matrix say what serves instead", () => {
      for (const call of [eig, inv, det])
        expect(() => call(matrix)).toThrowHra("INVALID_INPUT", /square.*; .*(svd|pinv)/);
    });
    return;
  }

  test("eig", () => {
    const check = checkSpectrum("eig", matrix, oracle.eigenvalues(matrix));
    eachAnswer("eig", SPECTRUM_OPTIONS, (options) => eig(matrix, options), check);
  });

  test("inv", () => eachAnswer("inv", [{}], (options) => inv(matrix, options), against(oracle.inverse(matrix).flat())));

  test("det", () => eachAnswer("det", [{}], (options) => det(matrix, options), against([oracle.determinant(matrix)])));
});
