import type { HraError, HraErrorCode } from "@hra/core";
import { CommanderError } from "commander";

const FAILED = 1;
const BAD_USAGE = 2;

const STATUS: Record<HraErrorCode, number> = {
  INVALID_INPUT: BAD_USAGE,
  TOO_LARGE: BAD_USAGE,
  NOT_APPLICABLE: FAILED,
  SINGULAR: FAILED,
  NO_CONVERGENCE: FAILED,
};

/** Tells the user what went wrong, and returns the exit status. Only a bug gets a stack trace. */
export async function exitStatusOf(error: unknown): Promise<number> {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_USAGE;
  const { printError, withSuggestion } = await import("./output/messages.ts");
  if (error instanceof Error && error.name === "HraError") {
    printError(withSuggestion(error.message));
    return STATUS[(error as HraError).code];
  }
  if (error instanceof RangeError && /allocation failed/i.test(error.message)) {
    printError("this machine has too little free memory for the problem");
  } else {
    printError("this is a bug in hra; please report it, with the lines below");
    console.error(error);
  }
  return FAILED;
}
