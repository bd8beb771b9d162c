// Pivoting, done ahead of the elimination: Boros, Kailath and Olshevsky (2002), section 5.
import { ascendingOrder, descendingOrder, reportProgress, swap } from "@hra/core/internal";
import type { System } from "./system.ts";

/**
 * The order in which a fast solver takes the nodes.
 *
 * - `"rows"` and `"columns"`: that of partial pivoting, by Algorithm 5.2 of Boros, Kailath and Olshevsky (2002).
 * - `"gu"`: the column with the largest generator, and then partial pivoting in it.
 * - `"monotone"`: outward from the gap between the x[i] and the −y[j], which must not interlace.
 * - `"none"`: as given.
 */
export type Ordering = "rows" | "columns" | "gu" | "monotone" | "none";

/** The orders of x and y that make 1 / (x[i] − y[j]) totally positive up to its sign, if there are any. */
export function monotoneOrders(x: Float64Array, y: Float64Array): [Int32Array, Int32Array] | undefined {
  const isAbove = (high: Float64Array, low: Float64Array): boolean => {
    const top = low.reduce((most, node) => Math.max(most, node), -Infinity);
    return high.every((node) => node > top);
  };
  if (isAbove(x, y)) return [ascendingOrder(x), descendingOrder(y)];
  return isAbove(y, x) ? [descendingOrder(x), ascendingOrder(y)] : undefined;
}

/** The rows or the columns of a system: their nodes, the other side's, and a vector of weights that pivots with them. */
interface Side {
  readonly nodes: number;
  readonly poles: number;
  readonly weights: number;
  exchange(i: number, j: number): void;
}

/** Brings the largest weight from k on to place k. Only ratios of weights matter, so they are kept in range. */
function bringLargest(system: System, side: Side, k: number): void {
  const { n, steps } = system;
  const pivot = k + steps.largest(n - k, side.weights + k);
  system.swap(side.nodes, k, pivot);
  system.swap(side.weights, k, pivot);
  side.exchange(k, pivot);
  const size = system.size(side.weights + k);
  if (size > 1e50 || (size < 1e-50 && size > 0)) steps.divide(n - k, side.weights + k, side.weights + k);
}

/** Reorders the system as pivoting would. */
export function pivot(system: System, ordering: "rows" | "columns" | "gu", rowWeights?: Float64Array): void {
  const { n, steps, x, y } = system;
  const rows: Side = {
    nodes: x,
    poles: y,
    weights: rowWeights ? system.store([rowWeights]) : system.ones(),
    exchange: (i, j) => system.swap(system.a, i, j),
  };
  const columns: Side = { nodes: y, poles: x, weights: system.ones(), exchange: (i, j) => swap(system.columns, i, j) };
  const side = ordering === "columns" ? columns : rows;
  const { nodes, poles, weights } = side;
  const zero = system.zeros(1);
  for (let k = 0; k < n - 1; k++) {
    reportProgress("pivoting", k / n);
    if (ordering === "gu") bringLargest(system, columns, k);
    // The weights become the first line of the Schur complement, up to a factor.
    if (k === 0) steps.overGaps(n, weights, nodes, poles);
    else steps.exchangeGaps(n - k, weights + k, nodes + k, nodes + k - 1, zero, poles + k);
    bringLargest(system, side, k);
    // Gu's column weights are the generator of the next Schur complement.
    if (ordering === "gu") steps.exchangeGaps(n - k - 1, columns.weights + k + 1, y + k + 1, y + k, zero, x + k);
  }
}
