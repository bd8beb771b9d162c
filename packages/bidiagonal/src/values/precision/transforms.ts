// The dqds transform in the three other arithmetics of Li et al. (2023). Each is `doubleTransform` line for line.
import { dd, ddAdd, ddDivide, ddMultiply, ddSubtract, sumError } from "@hra/core";
import { orderedSumError, scaledProductError } from "@hra/core/internal";
import type { Spare } from "../dqds.ts";
import type { QdArray } from "../qd-array.ts";

/**
 * Algorithm 2, HDQDS: beside each double runs its error to first order, fed by the exact error of each operation.
 * The order of operations is the algorithm: no expression here may be simplified.
 */
export function compensatedTransform(array: QdArray, shift: number, negligible: number, spare: Spare): number {
  const { q, e, start, end, floor } = array;
  const qLow = array.qLow as Float64Array;
  const eLow = array.eLow as Float64Array;
  let product = q[start];
  let productLow = qLow[start];
  for (let k = start; k < end; k++) {
    // The subtraction may cancel, so that the error outgrows the difference: add the two again, exactly.
    const difference = product - shift;
    const differenceLow = sumError(product, -shift, difference) + productLow;
    let d = difference + differenceLow;
    let dLow = sumError(difference, differenceLow, d);
    if (d < negligible) {
      if (d < 0) return k;
      d = dLow = 0;
    }
    if (k === end - 1) {
      spare.q[k] = d;
      spare.qLow[k] = dLow;
      break;
    }
    const coupling = Math.max(e[k], floor);
    const sum = d + coupling;
    const sumLow = sumError(d, coupling, sum) + dLow + eLow[k];
    const ratio = q[k + 1] / sum;
    const back = ratio * sum;
    const remainder = q[k + 1] - back - scaledProductError(ratio, sum, back);
    const ratioLow = (remainder + (qLow[k + 1] - ratio * sumLow)) * (1 / sum);
    const next = coupling * ratio;
    const nextLow = scaledProductError(coupling, ratio, next) + eLow[k] * ratio + coupling * ratioLow;
    product = d * ratio;
    productLow = scaledProductError(d, ratio, product) + dLow * ratio + d * ratioLow;
    spare.q[k] = sum + sumLow;
    spare.qLow[k] = orderedSumError(sum, sumLow, spare.q[k]);
    spare.e[k] = next + nextLow;
    spare.eLow[k] = orderedSumError(next, nextLow, spare.e[k]);
  }
  return end;
}

/** Algorithm 3, DD_DQDS: every operation in double-double. */
export function doubleDoubleTransform(array: QdArray, shift: number, negligible: number, spare: Spare): number {
  const { q, e, start, end, floor } = array;
  const qLow = array.qLow as Float64Array;
  const eLow = array.eLow as Float64Array;
  const wideShift = dd(shift);
  let d = ddSubtract(dd(q[start], qLow[start]), wideShift);
  for (let k = start; k < end - 1; k++) {
    if (d.high < negligible) {
      if (d.high < 0) return k;
      d = dd(0);
    }
    const coupling = { high: Math.max(e[k], floor), low: eLow[k] };
    const sum = ddAdd(d, coupling);
    const ratio = ddDivide({ high: q[k + 1], low: qLow[k + 1] }, sum);
    ({ high: spare.q[k], low: spare.qLow[k] } = sum);
    ({ high: spare.e[k], low: spare.eLow[k] } = ddMultiply(coupling, ratio));
    d = ddSubtract(ddMultiply(d, ratio), wideShift);
  }
  ({ high: spare.q[end - 1], low: spare.qLow[end - 1] } = d);
  return d.high < 0 ? end - 1 : end;
}

/** Algorithm 4, MDQDS: products and quotients in single precision; sums, the shift and storage in double. */
export function mixedTransform(array: QdArray, shift: number, negligible: number, spare: Spare): number {
  const { q, e, start, end, floor } = array;
  let d = q[start] - shift;
  for (let k = start; k < end - 1; k++) {
    if (d < negligible) {
      if (d < 0) return k;
      d = 0;
    }
    const coupling = Math.max(e[k], floor);
    const sum = d + coupling;
    const ratio = Math.fround(Math.fround(q[k + 1]) / Math.fround(sum));
    spare.q[k] = sum;
    spare.e[k] = Math.fround(Math.fround(coupling) * ratio);
    d = Math.fround(Math.fround(d) * ratio) - shift;
  }
  spare.q[end - 1] = d;
  return d < 0 ? end - 1 : end;
}
