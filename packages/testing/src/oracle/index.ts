// True answers in arbitrary precision. Nothing here shares code with the product.
export { entries, type Problem } from "./entries.ts";
export { gaussPoints } from "./gauss.ts";
export { eigenvalues, singularValues } from "./spectra.ts";
export { condition, determinant, inverse, rank, solve } from "./systems.ts";
