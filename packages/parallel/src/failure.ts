import { HraError, type HraErrorCode } from "@hra/core";

/** An `HraError` as plain data, which can cross to another thread or rank. */
export interface Failure {
  readonly code: HraErrorCode;
  readonly message: string;
}

/** The plain form of an `HraError`, or of a lack of memory. Anything else is a bug, and is thrown again. */
export function toFailure(error: unknown): Failure {
  if (error instanceof HraError) return { code: error.code, message: error.message };
  if (error instanceof RangeError && /allocation failed/i.test(error.message)) {
    return { code: "TOO_LARGE", message: "the machine has too little free memory for the problem" };
  }
  throw error;
}

/** The error for a failure; its message opens with `place`, if that is given. */
export function fromFailure({ code, message }: Failure, place?: string): HraError {
  return new HraError(code, place === undefined ? message : `${place}: ${message}`);
}
