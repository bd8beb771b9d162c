import { type DoubleDouble, dd, ddDivide, productError, type Wide, wide } from "@hra/core";
import { exponentOf, powerOfTwo } from "@hra/core/internal";
import { plus, times } from "./special.ts";
import { type Equation, TaylorPanel } from "./taylor-panel.ts";

/** A zero t of the polynomial, with σ(t)·y′(t)², to which its Gauss weight is inversely proportional. */
export interface Zero {
  readonly t: DoubleDouble;
  readonly steepness: Wide;
  /** A bound on the error, in phase and in amplitude, that the march has gathered so far. */
  readonly drift: number;
  /** A bound on the error of t. */
  readonly error: number;
}

/** A panel spans this many radians of the oscillation, or this many e-foldings where there is none. */
const PANEL_PHASE = 8;
/** Signs are compared at this many points of a panel; zeros lie about π radians apart. */
const SAMPLES = 5;
const DRIFT_PER_PANEL = 1e-23;
/** What the last Newton step leaves, as a share of the panel. */
const POLISH_ERROR = 1e-22;
const MAX_NEWTON_STEPS = 20;

/** The width of the panel from t: short beside the local rate of change, and beside the singular points 0 and 1. */
function panelWidth({ bend, P, S, n }: Equation, t: number): number {
  const lambda = n * (S.high + bend * (n - 1));
  if (t === 0) return Math.min((2 * (P.high + 1)) / lambda, bend ? 0.25 : Infinity);
  const sigma = t * (1 - bend * t);
  const damping = Math.abs(P.high - S.high * t) / (2 * sigma);
  const excess = damping * damping - lambda / sigma;
  const rate = excess > 0 ? damping + Math.sqrt(excess) : Math.sqrt(lambda / sigma);
  return Math.min(PANEL_PHASE / rate, sigma / 2);
}

/** Newton's method in doubles, from a guess within one sample of the zero. `offset` is start / width. */
function roughZero(panel: TaylorPanel, guess: number, offset: number): number {
  let s = guess;
  for (let steps = 0; steps < MAX_NEWTON_STEPS; steps++) {
    const step = panel.roughValue(s) / panel.roughSlope;
    s -= step;
    if (Math.abs(step) <= 1e-6 * Math.min(1, offset + s)) break;
  }
  return s;
}

/** One last Newton step from s, on the series in double-double. The equation gives the curvature that it needs. */
function polish(
  { bend, P, S }: Equation,
  panel: TaylorPanel,
  start: number,
  width: number,
  s: number,
): [DoubleDouble, number] {
  const { value, slope } = panel.tangent(s);
  const distance = s * width;
  const near = start + distance;
  const curvature = (S.high * near - P.high) / (near * (1 - bend * near)); // y″/y′
  const step = (-value.high / slope.high) * width;
  const t = plus(dd(start, distance), productError(s, width, distance) + step * (1 - (curvature * step) / 2));
  const derivative = (slope.high + (slope.low + slope.high * curvature * step)) / width;
  return [t, times(plus(times(t, -bend), 1), t.high).high * derivative * derivative];
}

/**
 * Visits the zeros of the equation's polynomial in ascending order, until `visit` returns false or t passes `end`.
 *
 * It marches from t = 0 by Taylor series in double-double, at O(1) a zero (Glaser, Liu and Rokhlin 2007). Away from 0
 * the polynomial is the dominant solution until it oscillates, so that errors do not grow on the way.
 */
export function marchZeros(equation: Equation, end: number, visit: (zero: Zero) => boolean): void {
  const panel = new TaylorPanel(equation);
  let [start, width, exponent, sign] = [0, panelWidth(equation, 0), 0, 1];
  panel.expandAtZero(width);
  for (let panels = 1; start < end; panels++) {
    let before = panel.roughValue(0);
    for (let sample = 1; sample <= SAMPLES; sample++) {
      const here = panel.roughValue(sample / SAMPLES);
      // The sign is carried from panel to panel, so that a zero on their border is counted once.
      if (here * sign < 0) {
        sign = -sign;
        const s = roughZero(panel, (sample - 1 + before / (before - here)) / SAMPLES, start / width);
        const [t, steepness] = polish(equation, panel, start, width, s);
        const drift = panels * DRIFT_PER_PANEL;
        const error = (drift + POLISH_ERROR) * Math.min(t.high, width);
        if (!visit({ t, steepness: wide(steepness, 2 * exponent), drift, error })) return;
      }
      before = here;
    }
    const { value, slope } = panel.tangent(1);
    const octaves = exponentOf(Math.abs(value.high) + Math.abs(slope.high));
    const scale = powerOfTwo(-octaves);
    const tangent = { value: times(value, scale), slope: ddDivide(slope, dd(width / scale)) };
    exponent += octaves;
    start += width;
    // Rounded so that the panel ends exactly on a double.
    width = start + panelWidth(equation, start) - start;
    panel.expand(start, width, tangent);
  }
}
