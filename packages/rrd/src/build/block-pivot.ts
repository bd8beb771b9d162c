import { hypot } from "@hra/core";

/** A diagonal entry is the pivot if it is this share of the largest entry (Bunch and Parlett 1971): (1 + √17) / 8. */
export const DIAGONAL_SHARE = 0.6403882032022076;

/** An eigenvalue of a 2×2 pivot, and its unit eigenvector. */
interface Axis {
  readonly value: number;
  readonly first: number;
  readonly second: number;
}

/** The eigenpairs of [a b; b c]. As b outweighs a and c, neither eigenvalue cancels. */
export function pivotAxes(a: number, b: number, c: number): Axis[] {
  const zeta = (c - a) / b / 2;
  const tangent = (zeta < 0 ? -1 : 1) / (Math.abs(zeta) + hypot(1, zeta));
  const cosine = 1 / hypot(1, tangent);
  return [
    { value: a - tangent * b, first: cosine, second: -tangent * cosine },
    { value: c + tangent * b, first: tangent * cosine, second: cosine },
  ];
}
