import type { Eigenpairs } from "@hra/core";
import { checkRrd, type RrdLike, type SymmetricRrd } from "../rrd.ts";
import { type Diagonalization, toEigenpairs } from "./eigenpairs.ts";
import { diagonalizeImplicitly } from "./implicit-jacobi.ts";
import { diagonalizeHyperbolically } from "./j-orthogonal.ts";
import { diagonalizeBySvd } from "./signed-svd.ts";

/** The methods that find eigenpairs from a decomposition. */
export type SymmetricMethod = "implicit-jacobi" | "j-orthogonal" | "signed-svd";

/** Each method, on a checked decomposition. */
export const EIGENSOLVERS: Record<SymmetricMethod, (rrd: SymmetricRrd, vectors: boolean) => Diagonalization> = {
  "implicit-jacobi": diagonalizeImplicitly,
  "j-orthogonal": diagonalizeHyperbolically,
  "signed-svd": diagonalizeBySvd,
};

/** The eigenpairs of a decomposition that is known to be symmetric. Only `"signed-svd"` takes a Y other than X. */
export function factoredEigenpairs(rrd: RrdLike, method: SymmetricMethod, vectors: boolean): Eigenpairs {
  const checked = checkRrd(rrd);
  return toEigenpairs(checked, EIGENSOLVERS[method](checked, vectors));
}
