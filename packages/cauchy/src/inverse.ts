import { type Inverse, Matrix, type Wide, wide, wideDivide, wideMultiply } from "@hra/core";
import { checkLimit, isNormal, maxAbs, reportProgress, timesPowerOfTwo, UNIT_ROUNDOFF } from "@hra/core/internal";
import { type CauchyForm, type CauchyScales, checkCauchy, orderOf, refuseSingular, singularity } from "./form.ts";
import { gapProducts, gapSums, negated } from "./gaps.ts";
import { outOfRange, shareOf } from "./results.ts";
import { type Scaled, toScaled, wideAbs, wideSum } from "./wides.ts";

const MAX_INVERSE_ORDER = 10_000;

/** A solution by an explicit formula. */
export interface Reference extends Scaled {
  /** For each entry of `values`, or once for them all: how far it can be from the truth. */
  readonly errors: ArrayLike<number>;
}

/** Π (own[i] + other[k]) / (scale[i] · Π (own[i] − own[k])), for each i. */
function inverseScale(own: Float64Array, other: Float64Array, scale: readonly Wide[]): Wide[] {
  const gaps = gapProducts(own, own, "others");
  return gapProducts(own, negated(other), "all").map((sums, i) => wideDivide(sums, wideMultiply(gaps[i], scale[i])));
}

/** The inverse is a Cauchy matrix too, with the nodes exchanged. Each scale takes 4n roundings. */
function inverseForm({ x, y, rowScale, colScale }: CauchyForm): CauchyForm {
  return { x: y, y: x, rowScale: inverseScale(y, x, colScale), colScale: inverseScale(x, y, rowScale) };
}

/**
 * The inverse of the square matrix with entries rowScale[i] · colScale[j] / (x[i] + y[j]).
 *
 * Every entry has relative error at most 8n·2⁻⁵³, for any real nodes; `accuracy` turns normwise if one underflows.
 * O(n²), for n up to 10,000. Throws `SINGULAR` for repeated nodes or a zero scale, and `NOT_APPLICABLE` if an entry
 * overflows. Boros, Kailath and Olshevsky (2002), formula (6.1).
 */
export function cauchyInverse(x: ArrayLike<number>, y: ArrayLike<number>, scales: CauchyScales = {}): Inverse {
  const form = checkCauchy(x, y, scales);
  const n = orderOf(form);
  checkLimit("the order of the inverse", n, MAX_INVERSE_ORDER, "solve needs no inverse");
  refuseSingular(singularity(form));
  const { rowScale, colScale } = inverseForm(form);
  const matrix = Matrix.tabulate(n, n, (i, j) => {
    if (i === 0) reportProgress("entries of the inverse", j / n);
    const sum = wideSum(form.y[i], form.x[j]);
    const mantissa = (rowScale[i].mantissa * colScale[j].mantissa) / sum.mantissa;
    const entry = timesPowerOfTwo(mantissa, rowScale[i].exponent + colScale[j].exponent - sum.exponent);
    if (!Number.isFinite(entry)) throw outOfRange(`entry (${i}, ${j}) of the inverse`, "scale the matrix up");
    return entry;
  });
  const estimate = (8 * n + 2) * UNIT_ROUNDOFF;
  if (matrix.data.every(isNormal)) return { matrix, accuracy: { measure: "relative", estimate } };
  const underflow = shareOf(Number.MIN_VALUE, maxAbs(matrix.data), Number.MIN_VALUE);
  return { matrix, accuracy: { measure: "normwise", estimate: estimate + underflow } };
}

/**
 * C⁻¹·b, with the inverse never stored. Its error is `roundings` roundings of |C⁻¹|·|b|, which is within that factor
 * of what rounding b alone can do, however ill-conditioned C is. So it can judge any solver, in O(n²).
 */
export function applyInverse(form: CauchyForm, b: Float64Array, roundings: number): Reference {
  const { x, y, rowScale, colScale } = inverseForm(form);
  const weights = colScale.map((scale, j) => wideMultiply(scale, wide(b[j])));
  const rows = gapSums(x, negated(y), weights);
  const sizes = rows.map(({ size }, i) => wideAbs(wideMultiply(size, rowScale[i])));
  const entries = rows.map(({ sum }, i) => wideMultiply(sum, rowScale[i]));
  const { values, exponent } = toScaled(sizes);
  const errors = values.map((size) => roundings * UNIT_ROUNDOFF * size);
  return { ...toScaled(entries, exponent), errors };
}
