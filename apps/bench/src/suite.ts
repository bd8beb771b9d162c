/** One line of a table: our time beside a peer's, on one problem. */
export interface Row {
  readonly problem: string;
  /** Milliseconds; absent on a line that sums up others. */
  readonly ours?: number;
  /** The peer's name, or what else we are measured against. */
  readonly peer: string;
  readonly theirs?: number;
  /** Our speed over the peer's; `theirs / ours` by default. */
  readonly speed?: number;
  /** The least speed that we aim for. */
  readonly bar?: number;
  /** How far the two answers are apart, or another remark. */
  readonly note?: string;
}

/** A table of `docs/performance.md`. Each file of `suites/` exports one as `suite`. */
export type Suite = () => AsyncIterable<Row>;

/** Throws unless the two answers differ by at most `tolerance`; returns the difference, for the row's note. */
export function agreement(problem: string, difference: number, tolerance: number): string {
  if (!(difference <= tolerance)) throw new Error(`${problem}: we and the peer differ by ${difference}`);
  return `agree to ${difference.toExponential(0)}`;
}
