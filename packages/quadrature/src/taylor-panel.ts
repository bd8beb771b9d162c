import { type DoubleDouble, dd, ddDivide, ddMultiply, ddSubtract, sumError } from "@hra/core";
import { Register, scaledProductError } from "@hra/core/internal";
import { ONE, plus, times } from "./special.ts";

/**
 * σ·y″ + τ·y′ + λ·y = 0 with σ = t·(1 − bend·t) and τ = P − S·t. Its solution with y(0) = 1 is a Jacobi polynomial on
 * (0, 1) for bend = 1, and a Laguerre polynomial for bend = 0 and S = 1.
 */
export interface Equation {
  readonly bend: 0 | 1;
  readonly P: DoubleDouble;
  readonly S: DoubleDouble;
  /** The degree, which gives λ = n·(S + bend·(n − 1)). */
  readonly n: number;
}

/** A solution's value, and its derivative. */
export interface Tangent {
  readonly value: DoubleDouble;
  readonly slope: DoubleDouble;
}

const MAX_TERMS = 200;
/** Beside the first two terms: from this size on, doubles carry a term well enough; and from this, it is dropped. */
const [PLAIN_TERM, LAST_TERM] = [1e-9, 1e-25];

const toRegister = ({ high, low }: DoubleDouble): Register => new Register().set(high, low);

/** The Taylor series of the solution on one panel, in the variable s = (t − start) / width from 0 to 1. */
export class TaylorPanel {
  private readonly equation: Equation;
  private readonly high = new Float64Array(MAX_TERMS);
  private readonly low = new Float64Array(MAX_TERMS);
  /** λ(k) / ((k + 1)(k + 2)), where λ(k) is the λ of the equation that the kth derivative obeys. */
  private readonly eigenvalues: Register[] = [];
  /** 1 / (k + 2). */
  private readonly reciprocals: Register[] = [];
  private readonly near = new Register();
  private readonly far = new Register();
  private readonly term = new Register();
  private terms = 0;
  private longTerms = 0;
  /** Of the last call of `roughValue`. */
  roughSlope = 0;

  constructor(equation: Equation) {
    this.equation = equation;
  }

  private tabulate(k: number): void {
    const { bend, S, n } = this.equation;
    this.eigenvalues[k] = toRegister(ddDivide(times(plus(S, bend * (n + k - 1)), n - k), dd((k + 1) * (k + 2))));
    this.reciprocals[k] = toRegister(ddDivide(ONE, dd(k + 2)));
  }

  private set(k: number, term: DoubleDouble): void {
    this.high[k] = term.high;
    this.low[k] = term.low;
  }

  /** At the singular point t = 0, where the equation links only two consecutive terms. */
  expandAtZero(width: number): void {
    const { bend, P, S, n } = this.equation;
    let term = ONE;
    this.set(0, term);
    for (this.terms = 1; this.terms < MAX_TERMS && Math.abs(term.high) > LAST_TERM; this.terms++) {
      const k = this.terms - 1;
      const factor = ddDivide(times(plus(S, bend * (n + k - 1)), k - n), times(plus(P, k), k + 1));
      term = ddMultiply(term, times(factor, width));
      this.set(k + 1, term);
    }
    this.longTerms = this.terms;
  }

  /** At a regular point, by c[k+2] = −(k·σ′ + τ)·h/σ · c[k+1]/(k + 2) − λ(k)·h²/σ · c[k]/((k + 1)(k + 2)). */
  expand(start: number, width: number, { value, slope }: Tangent): void {
    const { bend, P, S } = this.equation;
    const { high, low, eigenvalues, reciprocals, near, far, term } = this;
    const reach = ddDivide(dd(-width), times(dd(1, -bend * start), start));
    const growth = toRegister(ddMultiply(reach, dd(1, -2 * bend * start)));
    const stiffness = toRegister(times(reach, width));
    const drag = toRegister(ddMultiply(reach, ddSubtract(P, times(S, start))));
    this.set(0, value);
    this.set(1, times(slope, width));
    const size = Math.abs(high[0]) + Math.abs(high[1]);
    let k = 0;
    for (; k + 2 < MAX_TERMS && Math.abs(high[k]) + Math.abs(high[k + 1]) > PLAIN_TERM * size; k++) {
      if (k === eigenvalues.length) this.tabulate(k);
      near.set(high[k + 1], low[k + 1]).multiply(term.copy(drag).multiply(reciprocals[k]));
      far.set(high[k], low[k]).multiply(term.copy(stiffness).multiply(eigenvalues[k])).add(near);
      high[k + 2] = far.high;
      low[k + 2] = far.low;
      drag.add(growth);
    }
    const last = k;
    for (; k + 2 < MAX_TERMS && Math.abs(high[k]) + Math.abs(high[k + 1]) > LAST_TERM * size; k++) {
      if (k === eigenvalues.length) this.tabulate(k);
      const factor = (drag.high + (k - last) * growth.high) * reciprocals[k].high;
      high[k + 2] = factor * high[k + 1] + stiffness.high * eigenvalues[k].high * high[k];
    }
    this.longTerms = last;
    this.terms = k + 2;
  }

  /** The series at s, to about 9 digits; its derivative in s goes to `roughSlope`. */
  roughValue(s: number): number {
    const { high } = this;
    let value = 0;
    let slope = 0;
    for (let k = Math.min(this.terms, this.longTerms + 4) - 1; k >= 0; k--) {
      slope = slope * s + value;
      value = value * s + high[k];
    }
    this.roughSlope = slope;
    return value;
  }

  /** The series and its derivative in s, by Horner's rule with its rounding errors carried along. */
  tangent(s: number): Tangent {
    const { high, low } = this;
    let value = 0;
    let valueError = 0;
    let slope = 0;
    let slopeError = 0;
    for (let k = this.terms - 1; k >= this.longTerms; k--) {
      slope = slope * s + value;
      value = value * s + high[k];
    }
    for (let k = this.longTerms - 1; k >= 0; k--) {
      const slopePart = slope * s;
      const nextSlope = slopePart + value;
      const slopeLoss = scaledProductError(slope, s, slopePart) + sumError(slopePart, value, nextSlope);
      slopeError = slopeError * s + (slopeLoss + valueError);
      slope = nextSlope;
      const valuePart = value * s;
      const nextValue = valuePart + high[k];
      const valueLoss = scaledProductError(value, s, valuePart) + sumError(valuePart, high[k], nextValue);
      valueError = valueError * s + (valueLoss + low[k]);
      value = nextValue;
    }
    return { value: dd(value, valueError), slope: dd(slope, slopeError) };
  }
}
