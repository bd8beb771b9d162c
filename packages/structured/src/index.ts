/**
 * Matrices as plain data that keeps their structure, which is what lets the solvers get the tiny values right.
 *
 * @module @hra/structured
 */
export {
  bernsteinVandermonde,
  bidiagonal,
  cauchy,
  cauchyVandermonde,
  chebyshevVandermonde,
  dense,
  describe,
  generalizedVandermonde,
  rrd,
  semiseparable,
  symmetricRrd,
  symmetricVandermonde,
  totallyNonnegative,
  tridiagonal,
  vandermonde,
} from "./constructors.ts";
export type {
  BernsteinVandermonde,
  Bidiagonal,
  Cauchy,
  CauchyVandermonde,
  ChebyshevVandermonde,
  Dense,
  Description,
  GeneralizedVandermonde,
  MatrixInput,
  Rrd,
  Semiseparable,
  SymmetricRrd,
  SymmetricVandermonde,
  TotallyNonnegative,
  Tridiagonal,
  Vandermonde,
} from "./descriptions.ts";
export { toDense } from "./expand.ts";
export { type GalleryFamily, type GalleryName, gallery, galleryFamilies } from "./gallery.ts";
export { multiply } from "./multiply.ts";
