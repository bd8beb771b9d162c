/** A sum of squares below this has lost terms to underflow. */
export const LEAST_SUM_OF_SQUARES = 1e-290;

/** Laguerre's lower bound on n positive numbers, from the sums of their reciprocals and of the squares of those. */
export function laguerreBound(n: number, sum: number, sumOfSquares: number): number {
  // Newton's bound needs no squares.
  if (!(sumOfSquares > LEAST_SUM_OF_SQUARES)) return 1 / sum;
  const spread = Math.max(0, (n * sumOfSquares) / sum / sum - 1);
  return n / sum / (1 + Math.sqrt((n - 1) * spread));
}
