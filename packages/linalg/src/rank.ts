import { type Cut, cutSpectrum, type FullSvd } from "@hra/dense/internal";
import { type Checked, sizeOf } from "@hra/structured/internal";
import type { SvdResult } from "./results.ts";
import type { Choose } from "./route.ts";
import { certainRank } from "./routes/dense-entries.ts";

/** Where the singular values of a matrix are cut into those that count and those that count as 0. */
export function cutAtRank(matrix: Checked, svd: SvdResult, tolerance?: number): Cut {
  return cutSpectrum(svd, Math.max(...sizeOf(matrix)), tolerance, () => certainRank(matrix));
}

/** The SVD that `auto` gives, with its vectors, and its cut. */
export function truncatedSvd(
  choose: Choose,
  matrix: Checked,
  tolerance?: number,
): { svd: SvdResult & FullSvd; cut: Cut } {
  // A route may build its vectors in the memory of a dense matrix, whose exact rank may still be needed.
  const copy: Checked = matrix.type === "dense" ? { type: "dense", rows: matrix.rows.clone() } : matrix;
  const svd = choose("svd", copy, { vectors: true }).run() as SvdResult & FullSvd;
  return { svd, cut: cutAtRank(matrix, svd, tolerance) };
}
