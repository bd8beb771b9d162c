/**
 * What joins the processes that share the rows of a matrix. Every one of them makes the same calls, with the same
 * lengths, in the same order.
 */
export interface Communicator {
  /** Which process this is: 0 ≤ rank < size. */
  readonly rank: number;
  /** How many there are. */
  readonly size: number;
  /**
   * Replaces `values` by their sum over all ranks. Every rank must get the very same bits, since all of them branch on
   * the result. Adding in a fixed order makes a run repeatable.
   */
  sum(values: Float64Array): void;
}

/** The communicator of a process that holds all the rows. */
export const ALONE: Communicator = { rank: 0, size: 1, sum: (): void => {} };

/** The numbers of all ranks, one rank after another, in one sum. Exact, since each place has a single term. */
export function gatherFromAll(communicator: Communicator, own: readonly number[]): Float64Array {
  const all = new Float64Array(own.length * communicator.size);
  all.set(own, own.length * communicator.rank);
  communicator.sum(all);
  return all;
}

/** Where a rank's rows lie among those of the whole matrix. */
export interface RowShare {
  readonly communicator: Communicator;
  /** The rows of all lower ranks. */
  readonly rowsBefore: number;
}
