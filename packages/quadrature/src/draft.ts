import { type Accuracy, type DoubleDouble, type Wide, wide, wideLog, wideMultiply, wideToNumber } from "@hra/core";
import { maxAbs, UNIT_ROUNDOFF } from "@hra/core/internal";
import { negated } from "./special.ts";
import type { GaussRule } from "./types.ts";

/** The relative rounding error of a short computation in double-double. */
export const DD_ROUNDING = 2e-31;

/** Nodes are reported normwise where a node near 0 makes their relative error worse than this, and than that measure. */
const WORST_RELATIVE_CLAIM = 1e-10;

/** A node before rounding, with its weight. */
export interface Point {
  readonly node: DoubleDouble;
  /** A bound on the node's absolute error. */
  readonly nodeError: number;
  readonly weight: Wide;
}

/** A rule in the making: double-double nodes, and weights that cannot underflow. */
export class Draft {
  readonly size: number;
  /** A bound on the relative error of the weights. */
  weightError = 0;
  private readonly high: Float64Array;
  private readonly low: Float64Array;
  private readonly nodeErrors: Float64Array;
  private readonly mantissas: Float64Array;
  private readonly exponents: Float64Array;

  constructor(size: number) {
    this.size = size;
    this.high = new Float64Array(size);
    this.low = new Float64Array(size);
    this.nodeErrors = new Float64Array(size);
    this.mantissas = new Float64Array(size);
    this.exponents = new Float64Array(size);
  }

  get(i: number): Point {
    const weight = { mantissa: this.mantissas[i], exponent: this.exponents[i] };
    return { node: { high: this.high[i], low: this.low[i] }, nodeError: this.nodeErrors[i], weight };
  }

  set(i: number, { node, nodeError, weight }: Point): void {
    this.high[i] = node.high;
    this.low[i] = node.low;
    this.nodeErrors[i] = nodeError;
    this.mantissas[i] = weight.mantissa;
    this.exponents[i] = weight.exponent;
  }

  /** Replaces each point. `roundings` is what that costs a weight. */
  update(change: (point: Point) => Point, roundings: number): void {
    for (let i = 0; i < this.size; i++) this.set(i, change(this.get(i)));
    this.weightError += roundings * UNIT_ROUNDOFF;
  }

  /** Makes the rule exactly symmetric: the lower half mirrors the upper, and a middle node is 0. */
  mirrorUpperHalf(): void {
    for (let i = 0; 2 * i < this.size; i++) {
      const { node, nodeError, weight } = this.get(this.size - 1 - i);
      this.set(i, 2 * i + 1 === this.size ? exactPoint(0, weight) : { node: negated(node), nodeError, weight });
    }
  }

  /** The sum of the weights, as a multiple of `unit`, to about n roundings. */
  totalWeight(unit: Wide): number {
    const reciprocal = wide(1 / unit.mantissa, -unit.exponent);
    let total = 0;
    for (let i = 0; i < this.size; i++) total += wideToNumber(wideMultiply(this.get(i).weight, reciprocal));
    return total;
  }

  /** Rounds to doubles, in place: the draft is spent. */
  finish(): Omit<GaussRule, "method"> {
    const accuracy = this.accuracy();
    for (let i = 0; i < this.size; i++) {
      const { weight } = this.get(i);
      this.mantissas[i] = wideToNumber(weight);
      this.exponents[i] = wideLog(weight);
    }
    return { nodes: this.high, weights: this.mantissas, logWeights: this.exponents, accuracy };
  }

  private accuracy(): Accuracy {
    const largest = maxAbs(this.high);
    let [relative, normwise] = [0, 0];
    for (let i = 0; i < this.size; i++) {
      const error = this.nodeErrors[i] + Math.abs(this.low[i]);
      if (error === 0) continue;
      relative = Math.max(relative, error / Math.max(0, Math.abs(this.high[i]) - error));
      normwise = Math.max(normwise, error / Math.max(0, largest - error));
    }
    const floor = this.weightError + UNIT_ROUNDOFF;
    return relative <= Math.max(WORST_RELATIVE_CLAIM, floor, normwise)
      ? { measure: "relative", estimate: Math.max(relative, floor) }
      : { measure: "normwise", estimate: Math.max(normwise, floor) };
  }
}

/** A point whose node is known without error. */
export function exactPoint(node: number, weight: Wide): Point {
  return { node: { high: node, low: 0 }, nodeError: 0, weight };
}
