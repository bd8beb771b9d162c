// For each structure given by nodes: the order and the signs that make it totally nonnegative, if any do.
import { ascendingOrder, checkLimit, gather } from "@hra/core/internal";
import type { Checked } from "@hra/structured/internal";
import { type Bd, scaleColumns, scaleRows } from "../bd/bd.ts";
import { keepColumns } from "../bd/deletion.ts";
import { WideArray } from "../wide/array.ts";
import { bernsteinBd, cauchyVandermondeBd, NO_POLES } from "./formulas.ts";
import { plainLayout } from "./layout.ts";
import type { Objection, Plan } from "./plan.ts";

/** The largest m·N of the Vandermonde matrix with all N powers, and the largest work m·n·N of deleting from it. */
const MAX_POWERS = 10_000_000;
const MAX_DELETION_WORK = 2e9;

interface Sorted {
  readonly order: Int32Array;
  readonly values: Float64Array;
  /** Set if two nodes are equal. */
  readonly repetition?: Objection;
}

/** The nodes times `sign`, in increasing order. */
function sorted(name: string, nodes: Float64Array, sign = 1): Sorted {
  const signed = nodes.map((node) => sign * node + 0);
  const order = ascendingOrder(signed);
  const values = gather(signed, order);
  const k = values.findIndex((value, i) => value === values[i + 1]);
  if (k < 0) return { order, values };
  const reason = `${name}[${order[k]}] and ${name}[${order[k + 1]}] are equal`;
  return { order, values, repetition: { reason, singular: true } };
}

function zeroScale(name: string, scales: Float64Array | undefined): Objection | undefined {
  const k = scales?.indexOf(0) ?? -1;
  return k < 0 ? undefined : { reason: `${name}[${k}] is 0`, singular: true };
}

/**
 * A Cauchy matrix is totally positive, once sorted, if all x[i] + y[j] are positive; if all are negative, its negative
 * is.
 */
export function planCauchy(matrix: Checked<"cauchy">): Plan | Objection {
  const { rowScale, colScale } = matrix;
  const sign = matrix.x[0] + matrix.y[0] < 0 ? -1 : 1;
  const [x, y] = [sorted("x", matrix.x, sign), sorted("y", matrix.y, sign)];
  const singular = x.repetition ?? y.repetition ?? zeroScale("rowScale", rowScale) ?? zeroScale("colScale", colScale);
  if (singular) return singular;
  if (x.values[0] + y.values[0] < 0) {
    return { reason: `x[${x.order[0]}] + y[${y.order[0]}] and x[0] + y[0] differ in sign` };
  }
  const layout = {
    nrows: x.order.length,
    ncols: y.order.length,
    rowOrder: x.order,
    columnOrder: y.order,
    rowSigns: Float64Array.from(x.order, (i) => sign * Math.sign(rowScale?.[i] ?? 1)),
    columnSigns: Float64Array.from(y.order, (j) => Math.sign(colScale?.[j] ?? 1)),
  };
  const build = (): Bd => {
    let bd = cauchyVandermondeBd(x.values, y.values, layout.ncols);
    if (rowScale) bd = scaleRows(bd, new WideArray(gather(rowScale, x.order).map(Math.abs)));
    if (colScale) bd = scaleColumns(bd, new WideArray(gather(colScale, y.order).map(Math.abs)));
    return bd;
  };
  return { layout, build };
}

export function planCauchyVandermonde(matrix: Checked<"cauchy-vandermonde">): Plan | Objection {
  const [x, y] = [sorted("nodes", matrix.nodes), sorted("y", matrix.y)];
  const n = x.order.length;
  const singular = x.repetition ?? y.repetition;
  if (singular) return singular;
  if (x.values[0] + y.values[0] < 0) return { reason: `nodes[${x.order[0]}] + y[${y.order[0]}] is negative` };
  if (x.values[0] < 0 && n - y.order.length > 1) return { reason: `nodes[${x.order[0]}] is negative` };
  const layout = { ...plainLayout(n, n), rowOrder: x.order };
  layout.columnOrder.set(y.order);
  return { layout, build: () => cauchyVandermondeBd(x.values, y.values, n) };
}

/** The columns nodes^exponents[j]. Nodes that are all negative only change the signs of the odd powers. */
export function planPowers(nodes: Float64Array, exponents: Float64Array): Plan | Objection {
  const positive = nodes.findIndex((node) => node > 0);
  const sign = positive < 0 && nodes.some((node) => node < 0) ? -1 : 1;
  const { order, values, repetition } = sorted("nodes", nodes, sign);
  if (repetition) return repetition;
  if (values[0] < 0) return { reason: `nodes[${order[0]}] is negative and nodes[${positive}] positive` };
  if (values[0] === 0 && exponents[0] > 0)
    return { reason: `nodes[${order[0]}] is 0, and so is its row`, singular: true };
  const [m, n] = [nodes.length, exponents.length];
  const columnSigns = exponents.map((exponent) => (exponent % 2 === 1 ? sign : 1));
  const build = (): Bd => {
    const powers = n === 0 ? 0 : exponents[n - 1] + 1;
    if (powers > n) {
      const most = Math.min(MAX_POWERS, MAX_DELETION_WORK / n) / Math.max(m, 10);
      checkLimit(`exponents[${n - 1}]`, powers - 1, Math.floor(most));
    }
    const all = cauchyVandermondeBd(values, NO_POLES, powers);
    return powers > n ? keepColumns(all, exponents) : all;
  };
  return { layout: { ...plainLayout(m, n), rowOrder: order, columnSigns }, build };
}

export function planBernstein(nodes: Float64Array, degree: number): Plan | Objection {
  const { order, values, repetition } = sorted("nodes", nodes);
  const m = nodes.length;
  if (repetition) return repetition;
  const outside = nodes.findIndex((node) => node < 0 || node > 1);
  if (outside >= 0) return { reason: `nodes[${outside}] is outside [0, 1]` };
  if (values[m - 1] === 1 && m <= degree) {
    return { reason: `nodes[${order[m - 1]}] is 1, which leaves a wide matrix with a zero pivot` };
  }
  return { layout: { ...plainLayout(m, degree + 1), rowOrder: order }, build: () => bernsteinBd(values, degree) };
}
