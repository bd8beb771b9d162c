// Sturm counts for BᵀB. The enclosures' proof (docs/enclosures.md) counts the roundings of this file.
import { type Wide, wide, wideAdd, wideDivide, wideMultiply, wideSubtract } from "@hra/core";
import { EPSILON, exponentOf, maxAbs, powerOfTwo, timesPowerOfTwo } from "@hra/core/internal";
import type { Bands } from "../../bands.ts";

/** The largest entry is scaled to 2^this. */
const TOP_EXPONENT = 350;
/** A step in plain doubles needs squares above 2⁻⁷⁰⁰ and a result from 2⁻²⁰⁰ to 2²⁰⁰: no underflow then matters. */
const LEAST_SQUARE = 1.90109156629516e-211;
const LEAST_TERM = 6.223015277861142e-61;
const MOST_TERM = 1.6069380442589903e60;
/** Up to this power of two, a term times its scale cannot overflow. */
const MOST_SCALE = 800;
/** Counts run side by side in groups of this many, so that their divisions overlap. */
const LANES = 32;

/**
 * Counts the singular values below given points, by the signs of the pivots of the stationary qd transform
 * (Fernando and Parlett 1994, §5.2): pivot = q + t, then t ← t·(e / pivot) − x², from t = −x². Each count is exact for a
 * matrix whose entries are within a few roundings of the given ones, over any range of entries and points.
 */
export class Counter {
  readonly order: number;
  /** The number of singular values that are exactly 0. */
  readonly nullity: number;
  /** No singular value reaches this. */
  readonly ceiling: Wide;
  private readonly bands: Bands;
  /** The matrix is scaled by 2^this. */
  private readonly scaling: number;
  /** The scaled squares; NaN where one is too small, which sends its row down the wide path. */
  private readonly q: Float64Array;
  private readonly e: Float64Array;

  // Each lane holds t as term·2^exponent, with scale = 2^exponent and shift = x²/2^exponent where doubles hold those.
  private readonly terms = new Float64Array(LANES);
  private readonly exponents = new Float64Array(LANES);
  private readonly scales = new Float64Array(LANES);
  private readonly shifts = new Float64Array(LANES);

  constructor(bands: Bands) {
    const { diag, upper } = bands;
    const top = exponentOf(Math.max(maxAbs(diag), maxAbs(upper)));
    this.bands = bands;
    this.order = diag.length;
    this.nullity = nullityOf(bands);
    this.ceiling = wide(1, top + 3);
    this.scaling = TOP_EXPONENT - top;
    this.q = new Float64Array(diag.length);
    this.e = new Float64Array(diag.length);
    diag.forEach((entry, k) => {
      this.q[k] = this.plainSquare(entry);
      this.e[k] = upper[k] ? this.plainSquare(upper[k]) : 0;
    });
  }

  /** The number of singular values below each of these positive points. */
  countBelow(points: readonly Wide[]): Int32Array {
    const counts = new Int32Array(points.length);
    for (let first = 0; first < points.length; first += LANES) {
      const squares = points.slice(first, first + LANES).map((point) => this.wideSquare(point));
      this.countSideBySide(squares, counts.subarray(first));
    }
    return counts;
  }

  private countSideBySide(squares: readonly Wide[], counts: Int32Array): void {
    const { q, e, terms, scales, shifts, order } = this;
    const lanes = squares.length;
    for (let lane = 0; lane < lanes; lane++) this.hold(lane, wideSubtract(wide(0), squares[lane]), squares[lane]);
    for (let row = 0; row < order; row++) {
      const qHere = q[row];
      const eHere = e[row];
      for (let lane = 0; lane < lanes; lane++) {
        const term = terms[lane];
        const pivot = qHere + term * scales[lane];
        const next = term * (eHere / pivot) - shifts[lane];
        const size = Math.abs(next);
        if (size > LEAST_TERM && size < MOST_TERM) {
          terms[lane] = next;
          counts[lane] += Number(pivot < 0);
        } else {
          counts[lane] += this.wideStep(row, lane, squares[lane]);
        }
      }
    }
  }

  /** The same step without limits of range. Returns 1 for a negative pivot, else 0. */
  private wideStep(row: number, lane: number, square: Wide): number {
    const q = this.wideSquare(wide(this.bands.diag[row]));
    const e = this.wideSquare(wide(this.bands.upper[row] ?? 0));
    let t = wide(this.terms[lane], this.exponents[lane]);
    // A zero pivot is moved off zero by one more rounding error, upwards: a value equal to the point is not below it.
    if (q.mantissa === 0 && t.mantissa === 0) t = wideMultiply(square, wide(EPSILON / 2));
    let pivot = wideAdd(q, t);
    if (pivot.mantissa === 0) pivot = wideMultiply(q, wide(EPSILON / 2));
    this.hold(lane, wideSubtract(wideMultiply(t, wideDivide(e, pivot)), square), square);
    return pivot.mantissa < 0 ? 1 : 0;
  }

  private hold(lane: number, { mantissa, exponent }: Wide, square: Wide): void {
    this.terms[lane] = mantissa;
    this.exponents[lane] = exponent;
    if (exponent > MOST_SCALE) this.scales[lane] = Number.NaN;
    else this.scales[lane] = exponent < -1022 ? 0 : powerOfTwo(exponent);
    this.shifts[lane] = timesPowerOfTwo(square.mantissa, square.exponent - exponent);
  }

  private plainSquare(entry: number): number {
    const scaled = timesPowerOfTwo(entry, this.scaling);
    return scaled * scaled > LEAST_SQUARE ? scaled * scaled : Number.NaN;
  }

  private wideSquare({ mantissa, exponent }: Wide): Wide {
    return wide(mantissa * mantissa, 2 * (exponent + this.scaling));
  }
}

/** Each unreduced block has one zero value if any of its diagonal entries is zero, and none otherwise. */
function nullityOf({ diag, upper }: Bands): number {
  let nullity = 0;
  let singular = false;
  diag.forEach((entry, k) => {
    if (entry === 0 && !singular) nullity++;
    singular = (singular || entry === 0) && upper[k] !== 0;
  });
  return nullity;
}
