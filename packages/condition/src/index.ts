/**
 * Condition numbers, solutions and determinants of bidiagonal, tridiagonal and semiseparable matrices in linear time.
 *
 * @module @hra/condition
 */
export { bidiagonalCondition, type ScaledSolution, solveBidiagonalScaled } from "./bidiagonal.ts";
export type { NormOptions, SemiseparableGenerators } from "./input.ts";
export { type PositiveDefiniteSolution, solvePositiveDefinite } from "./positive-definite.ts";
export {
  type SemiseparableConditionOptions,
  semiseparableCondition,
  semiseparableDeterminant,
  semiseparableInverse,
  solveSemiseparable,
} from "./semiseparable.ts";
export {
  solveTridiagonal,
  type TridiagonalConditionOptions,
  type TridiagonalSolution,
  type TridiagonalSolveOptions,
  tridiagonalCondition,
  tridiagonalDeterminant,
  tridiagonalInverse,
  twoNormConditionBounds,
} from "./tridiagonal.ts";
