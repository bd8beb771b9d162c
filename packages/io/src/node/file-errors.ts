import { getSystemErrorMap } from "node:util";
import { HraError } from "@hra/core";

/** The `HraError` for a failure with the file `name`, whose message opens with that name. A bug is left as it is. */
export function fileError(name: string, error: unknown): unknown {
  if (error instanceof HraError) return new HraError(error.code, `${name}: ${error.message}`, { cause: error });
  const { errno, syscall } = (error ?? {}) as NodeJS.ErrnoException;
  if (errno === undefined || syscall === undefined) return error;
  const reason = getSystemErrorMap().get(errno)?.[1] ?? `${syscall} failed`;
  return new HraError("INVALID_INPUT", `${name}: ${reason}`, { cause: error });
}

/** Runs `work`, and puts the file's name on its failure. */
export function withFileName<Result>(name: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw fileError(name, error);
  }
}
