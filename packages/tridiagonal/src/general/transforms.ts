/**
 * J − shift·I = L·U, for a tridiagonal J whose superdiagonal is 1: `l` is the subdiagonal of the unit factor L, and `u`
 * the diagonal of U. Both arrays are 0 beyond the matrix, for {@link PADDING} entries at least.
 */
export interface Factors {
  readonly l: Float64Array;
  readonly u: Float64Array;
}

/** How far the bulge of {@link tripleDqdsTransform} reaches past the last row. */
const PADDING = 3;

/** Zero factors, with room for order n. */
export function createFactors(n: number): Factors {
  return { l: new Float64Array(n + PADDING), u: new Float64Array(n + PADDING) };
}

/** Makes the factors those of order n, by clearing what lies beyond. */
export function truncate({ l, u }: Factors, n: number): void {
  l.fill(0, n - 1, n + PADDING);
  u.fill(0, n, n + PADDING);
}

/** Writes the factors of U·L − shift·I. Ferreira and Parlett (2022), section 3.3. */
export function dqdsTransform({ l, u }: Factors, into: Factors, n: number, shift: number): void {
  let d = u[0] - shift;
  for (let i = 0; i < n - 1; i++) {
    into.u[i] = d + l[i];
    const ratio = u[i + 1] / into.u[i];
    into.l[i] = l[i] * ratio;
    d = d * ratio - shift;
  }
  into.u[n - 1] = d;
}

/**
 * Writes the factors after three dqds transforms, whose shifts σ₁, σ₂ − σ₁ and −σ₂ add up to 0, given the `sum` and the
 * `product` of σ₁ and σ₂. They may be a complex pair: the arithmetic is real. It chases one bulge (xl, yl) in the left
 * factor and one (xr, yr, zr) in the right. Ferreira and Parlett (2022), Appendix A, for n ≥ 3.
 */
export function tripleDqdsTransform({ l, u }: Factors, into: Factors, n: number, sum: number, product: number): void {
  // The first column of (UL − σ₁I)(UL − σ₂I) starts the left bulge.
  const corner = u[0] + l[0];
  let pivot = corner * corner + u[1] * l[0] - sum * corner + product;
  let xl = u[1] * l[0] * (corner + u[1] + l[1] - sum);
  let yl = u[1] * l[0] * u[2] * l[1];
  let xr = 1;
  let yr = l[0];
  let zr = 0;
  for (let i = 0; i < n - 1; i++) {
    xl = -xl / pivot;
    yl = -yl / pivot;
    const diagonal = xr * u[i] + yr - xl;
    xr = (yr - xl) / diagonal;
    yr = (zr - yl - xl * l[i + 1]) / diagonal;
    zr = (-yl * l[i + 2]) / diagonal;
    pivot = xl + yr + xr * u[i + 1];
    xl = yl + zr + yr * u[i + 2];
    yl = zr * u[i + 3];
    xr = 1 - xr;
    yr = l[i + 1] - yr;
    zr = -zr;
    into.u[i] = diagonal;
    into.l[i] = pivot;
  }
  into.u[n - 1] = xr * u[n - 1];
}
