// Plumbing shared by the hra packages. Not for users: it may change in any release.
export { cauchyProblem } from "./cauchy.ts";
export { interpolationForm } from "./chebyshev.ts";
export { Circle, type Polar, polar } from "./circle.ts";
export { bounded, checkBasis } from "./determinant.ts";
export { checkFastOptions } from "./fast-solver.ts";
export { type CauchyForm, checkCauchy, formOf, toWides, wideSum } from "./form.ts";
export { productOf } from "./gaps.ts";
export { power, powerMinusOne } from "./powers.ts";
export { solveBest, solveFast } from "./problem.ts";
export { outOfRange, type Scaled, shareOf, topExponent, toScaled, toSolution, wideAbs } from "./scaled.ts";
export { vandermondeProblem } from "./vandermonde.ts";
