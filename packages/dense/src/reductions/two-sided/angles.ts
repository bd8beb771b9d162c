import { givens, hypot, type Rotation } from "@hra/core";

/**
 * Finds the rotations, with cosines that are not negative, for which
 * [c₁ s₁; −s₁ c₁] · [f g; 0 h] · [c₂ −s₂; s₂ c₂] is diagonal. The entry g is not 0.
 */
export type AngleFormula = (f: number, g: number, h: number, left: Rotation, right: Rotation) => void;

/** The rotation whose tangent is y / x. */
function fromTangent(y: number, x: number, into: Rotation): void {
  givens(Math.abs(x), x < 0 ? -y : y, into);
}

/** The x for which y / x is the tangent of half the angle whose tangent is `y / adjacent`. */
function halfAngleBase(y: number, adjacent: number): number {
  return adjacent < 0 ? adjacent - hypot(adjacent, y) : adjacent + hypot(adjacent, y);
}

/** Equations (91) and (92), for |f| ≥ |h|. No sum here cancels, so even a tiny angle has all its digits. */
function leftAngleFirst(f: number, g: number, h: number, left: Rotation, right: Rotation): void {
  const size = Math.max(Math.abs(f), Math.abs(g));
  const opposite = 2 * (h / size) * (g / size);
  const adjacent = ((f - h) / size) * ((f + h) / size) + (g / size) ** 2;
  const tangent = opposite === 0 ? 0 : opposite / halfAngleBase(opposite, adjacent);
  fromTangent(tangent, 1, left);
  fromTangent(g + h * tangent, f, right);
}

/** Equations (91) to (94). */
export const tangents: AngleFormula = (f, g, h, left, right) => {
  if (Math.abs(f) >= Math.abs(h)) leftAngleFirst(f, g, h, left, right);
  else leftAngleFirst(h, -g, f, right, left);
};

/** Equations (99) to (103). */
const arctangents: AngleFormula = (f, g, h, left, right) => {
  const sum = Math.atan(g / (f - h));
  const difference = Math.atan(-g / (f + h));
  left.c = Math.cos((sum + difference) / 2);
  left.s = Math.sin((sum + difference) / 2);
  right.c = Math.cos((sum - difference) / 2);
  right.s = Math.sin((sum - difference) / 2);
};

/** Equations (104) to (108). */
const normalizedArctangents: AngleFormula = (f, g, h, left, right) => {
  arctangents(f, g, h, left, right);
  fromTangent(left.s, left.c, left);
  fromTangent(right.s, right.c, right);
};

/** Equations (109) to (112). */
const rutishauser: AngleFormula = (f, g, h, left, right) => {
  const first = 1 / halfAngleBase(1, (f - h) / g);
  const second = 1 / halfAngleBase(1, -(f + h) / g);
  fromTangent(first + second, 1 - first * second, left);
  fromTangent(first - second, 1 + first * second, right);
};

/** Algorithm 15: the same half angles, with one division for both. */
const halfAngleRotations: AngleFormula = (f, g, h, left, right) => {
  const first = halfAngleBase(g, f - h);
  const second = halfAngleBase(g, f + h);
  if (Math.abs(first) >= Math.abs(second)) {
    const tangent = g / first;
    fromTangent(tangent * second - g, second + tangent * g, left);
    fromTangent(tangent * second + g, second - tangent * g, right);
  } else {
    const tangent = -g / second;
    fromTangent(g + first * tangent, first - g * tangent, left);
    fromTangent(g - first * tangent, first + g * tangent, right);
  }
};

/**
 * The formula for the two angles that diagonalize a 2×2 triangle; Araki (2021), sections 5.3 to 5.5. Only
 * `"tangent"` keeps small singular values: the others find an angle as a difference, which may cancel.
 */
export type TwoByTwoKernel = "tangent" | "arctangent" | "normalized-arctangent" | "rutishauser" | "givens";

export const ANGLE_FORMULAS: Record<TwoByTwoKernel, AngleFormula> = {
  tangent: tangents,
  arctangent: arctangents,
  "normalized-arctangent": normalizedArctangents,
  rutishauser,
  givens: halfAngleRotations,
};
