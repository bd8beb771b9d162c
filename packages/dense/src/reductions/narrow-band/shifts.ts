/**
 * A lower tridiagonal matrix L: alpha[i] = L(i, i), beta[i] = L(i + 1, i) and gamma[i] = L(i + 2, i). The functions
 * here work on a diagonal block start ≤ i < end, whose entries that would reach outside it are 0.
 */
export interface LowerTridiagonal {
  readonly alpha: Float64Array;
  readonly beta: Float64Array;
  readonly gamma: Float64Array;
}

/** Entry i of a band, and 0 before its first. */
export function bandEntry(band: Float64Array, i: number): number {
  return i < 0 ? 0 : band[i];
}

/** The better of Newton's and Laguerre's lower bounds on the least eigenvalue of B, from tr B⁻¹ and tr B⁻². */
function traceBound(order: number, trace: number, squareTrace: number): number {
  const newton = 1 / Math.sqrt(squareTrace);
  const spread = order * squareTrace - trace * trace;
  return spread > 0 ? Math.max(newton, order / (trace + Math.sqrt((order - 1) * spread))) : newton;
}

/** Kato and Temple's lower bound on the least eigenvalue of LLᵀ, given one for it without its last row and column. */
function katoTempleBound({ alpha, beta, gamma }: LowerTridiagonal, last: number, leadingBound: number): number {
  const far = bandEntry(gamma, last - 2);
  const rayleigh = alpha[last] ** 2 + beta[last - 1] ** 2 + far ** 2;
  const residual =
    (alpha[last - 1] * beta[last - 1] + bandEntry(beta, last - 2) * far) ** 2 + (bandEntry(alpha, last - 2) * far) ** 2;
  return rayleigh < leadingBound ? rayleigh - residual / (leadingBound - rayleigh) : 0;
}

/**
 * A lower bound on the least singular value of a block of order 2 or more: the best of the Newton, Laguerre and
 * Kato–Temple bounds; 0 where they overflow. Araki (2021), Algorithm 7.
 *
 * The traces of (LLᵀ)⁻¹ and (LLᵀ)⁻² come from the first and second derivatives, at s = 0, of the Cholesky factor of
 * LLᵀ − sI: equations (20) to (25). `slope` and `curve` are α′/α and α″/α.
 */
export function algebraicShift(matrix: LowerTridiagonal, start: number, end: number): number {
  const { alpha, beta, gamma } = matrix;
  let [trace, squareTrace, leadingBound] = [0, 0, 0];
  // The previous column's entries and their derivatives.
  let [b, b1, b2, g, g1, g2] = [0, 0, 0, 0, 0, 0];
  // Half the derivatives of γ² two columns back.
  let [far1, far2] = [0, 0];
  for (let i = start; i < end; i++) {
    if (i === end - 1) leadingBound = traceBound(i - start, trace, squareTrace);
    const inverse = 1 / alpha[i];
    const slope = -(0.5 + b * b1 + far1) * inverse * inverse;
    const curve = -slope * slope - (b1 * b1 + b * b2 + far2) * inverse * inverse;
    trace -= 2 * slope;
    squareTrace -= 2 * (curve - slope * slope);

    far1 = g * g1;
    far2 = g1 * g1 + g * g2;
    const nextB1 = -(b1 * g + b * g1) * inverse - slope * beta[i];
    b2 = -(b2 * g + 2 * b1 * g1 + b * g2) * inverse - curve * beta[i] - 2 * slope * nextB1;
    b1 = nextB1;
    b = beta[i];
    g = gamma[i];
    g1 = -slope * g;
    g2 = (2 * slope * slope - curve) * g;
  }
  const bound = Math.max(traceBound(end - start, trace, squareTrace), katoTempleBound(matrix, end - 1, leadingBound));
  return bound > 0 && bound < Infinity ? Math.sqrt(bound) : 0;
}

/** A lower bound on the least singular value of a block, from Gerschgorin's discs of LLᵀ. Araki (2021), Algorithm 6. */
export function gerschgorinShift({ alpha, beta, gamma }: LowerTridiagonal, start: number, end: number): number {
  const near = (i: number): number =>
    Math.abs(bandEntry(alpha, i) * bandEntry(beta, i) + bandEntry(beta, i - 1) * bandEntry(gamma, i - 1));
  const far = (i: number): number => Math.abs(bandEntry(alpha, i) * bandEntry(gamma, i));
  let bound = Infinity;
  for (let i = start; i < end && bound > 0; i++) {
    const centre = alpha[i] ** 2 + bandEntry(beta, i - 1) ** 2 + bandEntry(gamma, i - 2) ** 2;
    bound = Math.min(bound, centre - near(i - 1) - near(i) - far(i - 2) - far(i));
  }
  return bound > 0 ? Math.sqrt(bound) : 0;
}
