// Plumbing shared by the hra packages. Not for users: it may change in any release.
export { checkBasis } from "./basis.ts";
export { cauchyProblem } from "./cauchy.ts";
export { interpolationForm } from "./chebyshev.ts";
export { Circle, type Polar, polar } from "./circle.ts";
export { checkFastOptions } from "./fast-solver.ts";
export { type CauchyForm, checkCauchy, formOf } from "./form.ts";
export { solveBest, solveFast } from "./problem.ts";
export { measuredDeterminant, outOfRange, shareOf, toSolution } from "./results.ts";
export { vandermondeProblem } from "./vandermonde.ts";
export { power, powerMinusOne, productOf, type Scaled, topExponent, toScaled, wideAbs, wideSum } from "./wides.ts";
