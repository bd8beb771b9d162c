// Plumbing shared by the hra packages. Not for users: it may change in any release.
export { type Bd, isSymmetric, transposed } from "./bd/bd.ts";
export { roundingError } from "./bd/errors.ts";
export { bidiagonalForm, tridiagonalForm } from "./bd/reductions.ts";
export { restoreRows, similaritySign } from "./build/layout.ts";
export { MAX_BD_ENTRIES, type Objection, type Plan, planOf, singularError } from "./build/plan.ts";
export { integerScaling } from "./exact/integers.ts";
export { plainViolation } from "./exact/violations.ts";
export { eigenObjection, eigenpairsOf, eigenvaluesOf } from "./spectra/eig.ts";
export { singularValuesOf, svdOf } from "./spectra/svd.ts";
export { determinantOf, inverseOf } from "./systems/inverse.ts";
export { solutionOf } from "./systems/solve.ts";
