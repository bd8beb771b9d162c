// Lets all ranks fail together, with one error, where a single one has found a fault.
import { type Communicator, gatherFromAll } from "@hra/dense/internal";
import { type Failure, fromFailure, toFailure } from "../failure.ts";

const knownToAll = /* @__PURE__ */ new WeakSet<object>();

/** Whether every rank has thrown this same error, so that none is left waiting. */
export function isKnownToAll(error: unknown): boolean {
  return knownToAll.has(error as object);
}

/** Marks an error that every rank is about to throw. */
export function onAllRanks(error: Error): Error {
  knownToAll.add(error);
  return error;
}

/** The text of rank `from`, on every rank. Two sums. */
export function broadcastText(communicator: Communicator, from: number, text: string): string {
  const bytes = new TextEncoder().encode(communicator.rank === from ? text : "");
  const codes = new Float64Array(gatherFromAll(communicator, [bytes.length])[from]);
  codes.set(bytes);
  communicator.sum(codes);
  return new TextDecoder().decode(Uint8Array.from(codes));
}

/**
 * Runs `work`, which must not communicate, on every rank. If it fails on any, all throw the error of the first of
 * those, and name that rank unless all of them failed. One sum.
 */
export function together<Result>(communicator: Communicator, work: () => Result): Result {
  let result: Result | undefined;
  let failure: Failure | undefined;
  try {
    result = work();
  } catch (error) {
    failure = toFailure(error);
  }
  const hasFailed = gatherFromAll(communicator, [failure ? 1 : 0]);
  const first = hasFailed.indexOf(1);
  if (first < 0) return result as Result;
  const agreed: Failure = JSON.parse(broadcastText(communicator, first, JSON.stringify(failure ?? null)));
  throw onAllRanks(fromFailure(agreed, hasFailed.includes(0) ? `rank ${first}` : undefined));
}
