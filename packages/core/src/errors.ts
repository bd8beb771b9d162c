/**
 * Why a call failed.
 *
 * - `INVALID_INPUT`: a wrong shape, NaN, Infinity or an unknown option.
 * - `NOT_APPLICABLE`: the method's precondition fails, or the problem is outside the product.
 * - `SINGULAR`: the problem has no unique answer.
 * - `NO_CONVERGENCE`: an iteration reached its cap.
 * - `TOO_LARGE`: the input is past a documented limit.
 */
export type HraErrorCode = "INVALID_INPUT" | "NOT_APPLICABLE" | "SINGULAR" | "NO_CONVERGENCE" | "TOO_LARGE";

/** The one error that hra throws. Its message names the argument, the index and the remedy. */
export class HraError extends Error {
  /** Always `"HraError"`. */
  override readonly name = "HraError";
  /** The kind of failure, for programs to branch on. */
  readonly code: HraErrorCode;

  /** Makes an error of the given kind; `options.cause` keeps the error behind it. */
  constructor(code: HraErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}
