import { HraError, Matrix, toDense } from "@hra/linalg";
import { big, compare, orthogonalityError, residualError, resultError, type TrueNumbers } from "@hra/testing";
import { withTimeLimit } from "./time-limit.ts";
import type { Options, Result, Trial } from "./trials.ts";

/** What one run came to: a fault, a refusal, or an answer with its true and its claimed error. */
export type Verdict =
  | { readonly kind: "fault"; readonly method?: string; readonly cause: string }
  | { readonly kind: "refusal"; readonly code: string; readonly message: string }
  | { readonly kind: "answer"; readonly result: Result; readonly error: number };

const HANG_SECONDS = 20;
const VECTOR_TOLERANCE = 1e-12;

function hasNaN(field: unknown): boolean {
  if (field instanceof Matrix) return hasNaN(field.data);
  if (field instanceof Float64Array) return field.some(Number.isNaN);
  return typeof field === "object" && field !== null ? Object.values(field).some(hasNaN) : Number.isNaN(field);
}

function subsetOf(truth: TrueNumbers, call: string, { smallest, largest }: Options): TrueNumbers {
  const count = smallest ?? largest;
  if (typeof count !== "number") return truth;
  const start = (call === "svd") === (smallest !== undefined) ? truth.real.length - count : 0;
  return { real: truth.real.slice(start, start + count), imag: truth.imag?.slice(start, start + count) };
}

function enclosureFault({ lower, upper }: Result, truth: TrueNumbers): string | undefined {
  if (!lower || !upper) return "no enclosures";
  const isBeyond = (bound: number, side: number, i: number): boolean =>
    Number.isFinite(bound) ? compare(big(truth.real[i]), big(bound)) === side : bound !== side * Infinity;
  // The oracle's last bit may fall either side of a bound that is the exact value.
  const isExact = (bound: number, i: number): boolean =>
    resultError({ values: [bound] }, { real: [truth.real[i]] }, "relative") < 1e-35;
  const misses = (bound: number, side: number, i: number): boolean => isBeyond(bound, side, i) && !isExact(bound, i);
  const miss = truth.real.findIndex((_, i) => misses(lower[i], -1, i) || misses(upper[i], 1, i));
  return miss < 0 ? undefined : `enclosure ${miss} misses the true value`;
}

function rowsOf({ input }: Trial): number[][] | undefined {
  try {
    return input.matrix && toDense(input.matrix).toArray();
  } catch {
    return undefined; // an entry is beyond the double range
  }
}

function vectorFault(
  trial: Trial,
  { values = new Float64Array(), imag, accuracy, ...result }: Result,
): string | undefined {
  const [U, V] = [result.U ?? result.vectors, result.V ?? result.vectors];
  if (!U || !V || U.ncols !== values.length) return "no vectors, or too few";
  const rows = rowsOf(trial);
  if (!rows || imag) return undefined;
  const isSymmetric = rows.every((row, i) => row.every((entry, j) => entry === rows[j]?.[i]));
  const orthogonality = result.U || isSymmetric ? Math.max(orthogonalityError(U), orthogonalityError(V)) : 0;
  if (!(orthogonality <= VECTOR_TOLERANCE)) return `the vectors are orthonormal only to ${orthogonality}`;
  const isInRange = values.every(Number.isFinite) && rows.some((row) => row.some((entry) => Math.abs(entry) > 1e-290));
  const residual = isInRange ? residualError(rows, values, U, V) : 0;
  const isSmall = residual <= Math.max(VECTOR_TOLERANCE, 10 * rows.length * accuracy.estimate);
  return isSmall ? undefined : `the vectors leave a residual of ${residual}`;
}

function judgeResult(trial: Trial, options: Options, result: Result, whole: TrueNumbers | undefined): Verdict {
  const { method, accuracy } = result;
  const truth = whole && subsetOf(whole, trial.call, options);
  const error = truth ? resultError(result, truth, accuracy.measure) : 1;
  const claim = `${accuracy.measure} error ${error.toExponential(1)} > estimate ${accuracy.estimate.toExponential(1)}`;
  const cause =
    (hasNaN(result) && "NaN in the result") ||
    (options.method !== undefined && method !== options.method && `ran ${method}`) ||
    (error > accuracy.estimate + 1e-36 + (result.low ? 0 : 1e-23) && (truth ? claim : "answers a singular problem")) ||
    (truth && options.certify && enclosureFault(result, truth)) ||
    (options.vectors && vectorFault(trial, result));
  return cause ? { kind: "fault", method, cause } : { kind: "answer", result, error };
}

/** Runs one variant of a trial, and compares what comes back with the truth. */
export function judge(trial: Trial, options: Options, truth: () => TrueNumbers | undefined): Verdict {
  let result: Result;
  try {
    result = withTimeLimit(HANG_SECONDS, () => trial.run(options));
  } catch (error) {
    if (!(error instanceof HraError) || error.code === "NO_CONVERGENCE") {
      return {
        kind: "fault",
        cause: String((error as Error).stack)
          .split("\n")
          .slice(0, 3)
          .join(" "),
      };
    }
    return { kind: "refusal", code: error.code, message: error.message };
  }
  return judgeResult(trial, options, result, truth());
}
