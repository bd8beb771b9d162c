import type { Matrix } from "@hra/core";
import { type Cut, cutSpectrum } from "@hra/dense/internal";
import { type Checked, sizeOf } from "@hra/structured/internal";
import { choose } from "./dispatch.ts";
import type { SvdResult } from "./results.ts";
import { certainRank } from "./routes/dense-entries.ts";

/** Where the singular values of a matrix are cut. Doubt about those taken for 0 ends if the exact rank agrees. */
export function cutAtRank(matrix: Checked, svd: SvdResult, tolerance?: number): Cut {
  const cut = cutSpectrum(svd, Math.max(...sizeOf(matrix)), tolerance);
  return !tolerance && cut.doubtful > 0 && certainRank(matrix) === cut.rank ? { ...cut, doubtful: 0 } : cut;
}

/** The SVD that `auto` gives, with its vectors, and its cut. */
export function truncatedSvd(
  matrix: Checked,
  tolerance?: number,
): { svd: SvdResult & { U: Matrix; V: Matrix }; cut: Cut } {
  const svd = choose("svd", matrix, { vectors: true }).run() as SvdResult & { U: Matrix; V: Matrix };
  return { svd, cut: cutAtRank(matrix, svd, tolerance) };
}
