// The recurrences of minors/adjugate.ts, divided through by the minors. In that form errors die out rather than pile
// up, so a running bound on them is sharp enough to prove most results right, in one run and without exponents.
import type { Condition } from "@hra/core";
import { EPSILON, Register, registers, reportProgress } from "@hra/core/internal";
import type { Semiseparable } from "./input.ts";
import { measuredCondition } from "./results.ts";

/** Covers the relative rounding errors of the few double-double operations behind any one quantity. */
const ROUNDING = 1e-30;
/** Covers what underflow takes from one. */
const UNDERFLOW = 1e-290;
/** The bounds hold while each divisor is known at least this well. */
const WORST_DIVISOR = 1e-3;
/** Generators up to this size, and down to its reciprocal, have products that are exact in double-double. */
const LARGEST_GENERATOR = 1e140;
/** What the pass from above keeps of each row: `coupling` in two words, and five doubles. */
const RECORD = 7;

/**
 * Elimination from one end. With A₁ the block already passed, and the generators named as for the pass from above:
 * `coupling` is t = qᵀA₁⁻¹u, `inverseSum` is ‖A₁⁻¹u‖₁ and `entrySum` is ‖u‖₁. Each `…Error` bounds an absolute error.
 */
class Elimination {
  readonly coupling = new Register();
  readonly inverseSum = new Register();
  readonly entrySum = new Register();
  couplingError = -0;
  inverseSumError = -0;
  /** Of the row last passed: its pivot d − p·v·t, with that pivot's relative error, and q − v·t. */
  readonly pivot = new Register();
  pivotError = -0;
  readonly column = new Register();
  columnError = -0;
  private readonly matrix: Semiseparable;
  private readonly scratch = registers(4);

  constructor(matrix: Semiseparable) {
    this.matrix = matrix;
  }

  /** Eliminates row k. Returns false if its pivot is in doubt. */
  pass(k: number): boolean {
    const { coupling, inverseSum, pivot, column, scratch } = this;
    const row = scratch[0];
    const carry = scratch[1];
    const term = scratch[2];
    const entry = scratch[3];
    const d = this.matrix.diag[k];
    const p = this.matrix.p[k];
    const q = this.matrix.q[k];
    const u = this.matrix.u[k];
    const v = this.matrix.v[k];
    row.set(p).multiply(coupling);
    pivot.set(v).multiply(row).subtractFrom(entry.set(d));
    row.subtractFrom(entry.set(u));
    column.set(v).multiply(coupling).subtractFrom(entry.set(q));
    carry.set(u).multiply(entry.set(v)).subtractFrom(entry.set(d)).abs();

    const t = Math.abs(coupling.high);
    const size = Math.abs(pivot.high);
    const inherited = this.couplingError + ROUNDING * t;
    const rowError = Math.abs(p) * inherited + ROUNDING * Math.abs(u) + UNDERFLOW;
    this.columnError = Math.abs(v) * inherited + ROUNDING * Math.abs(q) + UNDERFLOW;
    this.pivotError = (Math.abs(v) * (Math.abs(p) * inherited + UNDERFLOW) + ROUNDING * Math.abs(d) + UNDERFLOW) / size;
    const widening = 1 + 4 * this.pivotError;
    // The next t is a Möbius function of this one. Its exact derivative carries the error on; summing the errors of the
    // three factors instead would let the bound grow exponentially.
    const derivative = (carry.high / size) * ((Math.abs(d - p * q) + 2 * EPSILON * Math.abs(d)) / size);
    const rowRounding = ROUNDING * (Math.abs(u) + Math.abs(p) * t) + UNDERFLOW;
    const columnRounding = ROUNDING * (Math.abs(q) + Math.abs(v) * t) + UNDERFLOW;
    const pivotRounding = ROUNDING * (Math.abs(d) + Math.abs(p * v) * t) + (1 + Math.abs(v)) * UNDERFLOW;
    const rowSize = Math.abs(row.high) + rowRounding;
    const columnSize = Math.abs(column.high) + columnRounding;
    const lost = rowRounding * columnSize + rowSize * (columnRounding + columnSize * (pivotRounding / size));
    const own = ROUNDING * t + (lost + UNDERFLOW) / size + UNDERFLOW;
    this.couplingError = widening * (derivative * this.couplingError + own);
    coupling.add(term.copy(row).multiply(column).divide(pivot));

    inverseSum.multiply(carry).add(row.abs()).divide(pivot).abs();
    const carried = (carry.high * this.inverseSumError + rowError) / size;
    this.inverseSumError = widening * (carried + (this.pivotError + ROUNDING) * inverseSum.high) + UNDERFLOW;
    this.entrySum.add(entry.set(Math.abs(u)));
    return this.pivotError <= WORST_DIVISOR;
  }
}

function isModerate(generator: Float64Array): boolean {
  for (let k = 0; k < generator.length; k++) {
    const size = Math.abs(generator[k]);
    if (size > LARGEST_GENERATOR || (size < 1 / LARGEST_GENERATOR && size > 0)) return false;
  }
  return true;
}

/** The pass from above, as a record for each row; nothing if a pivot is in doubt. */
function descend(matrix: Semiseparable): Float64Array | undefined {
  const n = matrix.diag.length;
  const records = new Float64Array(RECORD * n);
  const down = new Elimination(matrix);
  for (let k = 0, at = 0; k < n; k++) {
    records[at++] = down.coupling.high;
    records[at++] = down.coupling.low;
    records[at++] = down.couplingError + ROUNDING * Math.abs(down.coupling.high);
    records[at++] = down.inverseSum.high;
    records[at++] = down.inverseSumError;
    records[at++] = down.entrySum.high;
    if (!down.pass(k)) return undefined;
    records[at++] = Math.abs(down.column.high);
    if (k % 65536 === 65535) reportProgress("pivots", k / (2 * n));
  }
  return records;
}

/**
 * The condition number in the 1-norm with a proof of its last digit or so, or nothing where that fails: on a pivot near
 * zero, a condition number above about 10¹², or generators near the ends of the range.
 *
 * With t and S the coupling and the inverse sum from above, and s and S′ those from below, column k of the inverse sums
 * to (|1 − t·s| + |v − q·s|·S + |q − v·t|·S′) / |δ′·(1 − t·s⁺)|, where δ′ is the pivot from below and s⁺ the next s.
 */
export function semiseparableConditionByPivots(matrix: Semiseparable): Condition | undefined {
  const { diag, p, q, u, v } = matrix;
  const records = [diag, p, q, u, v].every(isModerate) ? descend(matrix) : undefined;
  if (records === undefined) return undefined;
  // From below, (u, v) and (p, q) change places.
  const up = new Elimination({ diag, p: u, q: v, u: p, v: q });
  const [t, work, one] = registers(3);
  one.set(1);
  const twist = (): number => Math.abs(work.copy(t).multiply(up.coupling).subtractFrom(one).high);
  const twistError = (tError: number): number =>
    tError * Math.abs(up.coupling.high) + (Math.abs(t.high) + tError) * up.couplingError + ROUNDING;

  let [norm, inverseNorm, worstError] = [0, 0, 0];
  for (let k = diag.length - 1; k >= 0; k--) {
    const at = RECORD * k;
    t.set(records[at], records[at + 1]);
    const tError = records[at + 2];
    const above = records[at + 3];
    const aboveError = records[at + 4];
    const column = records[at + 6];
    const columnError = Math.abs(v[k]) * tError + ROUNDING * Math.abs(q[k]) + UNDERFLOW;
    norm = Math.max(norm, Math.abs(diag[k]) + Math.abs(v[k]) * records[at + 5] + Math.abs(q[k]) * up.entrySum.high);

    let sum = twist() + column * up.inverseSum.high;
    let error = twistError(tError) + columnError * up.inverseSum.high + (column + columnError) * up.inverseSumError;
    if (!up.pass(k)) return undefined;
    sum += Math.abs(up.column.high) * above;
    error += up.columnError * above + (Math.abs(up.column.high) + up.columnError) * aboveError;
    const next = twist();
    const divisor = Math.abs(up.pivot.high) * next;
    const divisorError = up.pivotError + twistError(tError) / next;
    if (!(divisorError <= WORST_DIVISOR && divisor > UNDERFLOW && divisor < Infinity)) return undefined;
    inverseNorm = Math.max(inverseNorm, sum / divisor);
    worstError = Math.max(worstError, (error + sum * divisorError) / divisor);
    if (k % 65536 === 65535) reportProgress("pivots", 1 - k / (2 * diag.length));
  }
  // The factor 2 covers the roundings of the bounds themselves; the last sums, in doubles, take 14 roundings.
  const error = (2 * worstError) / inverseNorm;
  const condition = norm * inverseNorm;
  return error <= 8 * EPSILON && condition < Infinity ? measuredCondition(condition, error + 7 * EPSILON) : undefined;
}
