import { compensatedDot, type Matrix, type Solution } from "@hra/core";
import {
  exponentOf,
  gather,
  maxAbs,
  norm2,
  scaleByPowerOfTwo,
  timesPowerOfTwo,
  UNIT_ROUNDOFF,
} from "@hra/core/internal";
import { residualKernels, type Workspace, withWorkspace } from "@hra/kernels";
import { type Block, blockRoom, placeOf, storeBlock } from "../blocks/block.ts";
import { estimateInverseNorm } from "../factor/norm-estimates.ts";
import { factorQr, type PivotedQr, qrRoom } from "../factor/pivoted-qr.ts";
import { applyReflectors } from "../factor/reflectors.ts";
import { solveUpper, solveUpperTransposed } from "../factor/triangular.ts";
import { backwardError, type EntryError } from "../svd/accuracy.ts";
import { measureConditioning } from "../svd/conditioning.ts";
import { ErrorTally, scaleRightSide, UNDERFLOW } from "./solution.ts";

/** The two parts of a vector of the augmented system r + B·y = f, Bᵀr = g, with B tall and in pivot order. */
interface Pair {
  readonly r: Float64Array;
  readonly y: Float64Array;
}

/** A tall matrix scaled so that no entry is above 2. */
interface TallSystem {
  /** With its rows and columns in pivot order. */
  readonly B: Block;
  readonly qr: PivotedQr;
  /** ‖B⁺‖₂. */
  readonly inverseNorm: number;
  /** By how much a backward error grows in B⁺·ΔB, once the columns are scaled at will. */
  readonly condition: number;
  /** The same with the columns as they stand, which is how the error of y is measured. */
  readonly growth: number;
  /** How much of a backward error in B·y, per unit of y, lies outside the range of B. */
  readonly leak: number;
}

const MAX_REFINEMENTS = 30;
/** An error bound below this is not worth a second factorization. */
const GOOD_ENOUGH = 1e-10;

/**
 * The least-squares solution where A is tall, and the shortest solution where it is wide, by pivoted QR and refinement
 * of the augmented system in double-double (Björck 1967); 2mn² flops. Undefined if R is singular.
 *
 * It is right to the last digit or so where A is a row or column scaling of a well-conditioned matrix.
 */
export function solveByQr(A: Matrix, b: Float64Array, entryError: EntryError): Solution | undefined {
  if (A.data.length === 0) return { x: new Float64Array(A.ncols), accuracy: { measure: "relative", estimate: 0 } };
  const first = solveScaled(A, b, entryError, "each column");
  if (first && first.accuracy.estimate < GOOD_ENOUGH) return first;
  // Scaling the columns of a sparse matrix can hide that its rows are graded.
  const second = solveScaled(A, b, entryError, "the whole");
  return second && (!first || second.accuracy.estimate < first.accuracy.estimate) ? second : first;
}

function solveScaled(
  A: Matrix,
  b: Float64Array,
  entryError: EntryError,
  scaling: "each column" | "the whole",
): Solution | undefined {
  const isWide = A.nrows < A.ncols;
  const tall = isWide ? A.transpose() : A.clone();
  const { nrows: m, ncols: n } = tall;
  const exponents = new Float64Array(n).fill(exponentOf(maxAbs(tall.data)));
  let absoluteError = 0;
  for (let j = 0; j < n; j++) {
    if (scaling === "each column") exponents[j] = exponentOf(maxAbs(tall.column(j)));
    scaleByPowerOfTwo(tall.column(j), -exponents[j]);
    absoluteError = Math.max(absoluteError, timesPowerOfTwo(entryError.absoluteError, -exponents[j]));
  }
  const { scaled, shift } = scaleRightSide(b, isWide ? exponents : new Float64Array(m));
  const wanted = isWide ? "r" : "y";

  return withWorkspace(2 * blockRoom(m, n) + blockRoom(n, n) + qrRoom(m, n) + 3 * m, (workspace) => {
    const system = factorTall(workspace, tall);
    if (!system) return undefined;
    const { rowOrder, columnOrder } = system.qr;
    const rightSide = isWide
      ? { r: new Float64Array(m), y: gather(scaled, columnOrder) }
      : { r: gather(scaled, rowOrder), y: new Float64Array(n) };
    const { solution, correction } = refine(workspace, system, rightSide, wanted);
    if (!solution[wanted].every(Number.isFinite)) return undefined;

    const bound = boundError(workspace, system, solution, correction, { ...entryError, absoluteError })[wanted];
    const error = bound < Infinity && maxAbs(b) === 0 ? 0 : bound;
    const tally = new ErrorTally();
    const x = new Float64Array(A.ncols);
    for (const [k, i] of (isWide ? rowOrder : columnOrder).entries()) {
      x[i] = tally.unscale(solution[wanted][k], error, isWide ? shift : shift - exponents[i]);
    }
    return { x, accuracy: tally.accuracy };
  });
}

function factorTall(workspace: Workspace, tall: Matrix): TallSystem | undefined {
  const { heap } = workspace;
  const { nrows: m, ncols: n } = tall;
  const qr = factorQr(workspace, storeBlock(workspace, tall), false);
  for (let k = 0; k < n; k++) if (heap[placeOf(qr.vectors, k, k)] === 0) return undefined;
  const { byColumns, byRows, otherRows } = measureConditioning(workspace, tall, qr, 0);
  const inverseNorm = estimateInverseNorm(workspace, qr.vectors);
  const B = storeBlock(workspace, tall);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < m; i++) heap[placeOf(B, i, j)] = tall.get(qr.rowOrder[i], qr.columnOrder[j]);
  }
  const rowwise = byRows * (1 + otherRows * inverseNorm) || Infinity;
  const lengths = Array.from({ length: n }, (_, j) => norm2(tall.column(j)));
  const [condition, growth] = [1, Math.max(...lengths) / Math.min(...lengths)].map((spread) =>
    Math.min(spread * byColumns, rowwise),
  );
  return { B, qr, inverseNorm, condition, growth, leak: Math.min(2 * Math.sqrt(m), otherRows * byRows || Infinity) };
}

/** The solution of the augmented system, and the last correction. It stops when the `wanted` part has settled. */
function refine(
  workspace: Workspace,
  system: TallSystem,
  rightSide: Pair,
  wanted: keyof Pair,
): { solution: Pair; correction: Pair } {
  const solution = solveAugmented(workspace, system.qr, rightSide);
  for (let step = 1, previous = Infinity; ; step++) {
    const correction = solveAugmented(workspace, system.qr, residualOf(workspace, system.B, rightSide, solution));
    const size = norm2(correction[wanted]);
    if (!Number.isFinite(size)) return { solution, correction };
    for (const part of ["r", "y"] as const) {
      for (let i = 0; i < solution[part].length; i++) solution[part][i] += correction[part][i];
    }
    const isSettled = size <= UNIT_ROUNDOFF * norm2(solution[wanted]);
    // The two parts correct one another, so the first step or two may gain nothing.
    if (step === MAX_REFINEMENTS || (isSettled && step > 1) || (size > previous / 2 && step > 2)) {
      return { solution, correction };
    }
    previous = size;
  }
}

/** With h = R⁻ᵀg and Qᵀf = (d₁, d₂): y = R⁻¹(d₁ − h) and r = Q·(h, d₂). */
function solveAugmented(workspace: Workspace, qr: PivotedQr, { r: f, y: g }: Pair): Pair {
  const { heap } = workspace;
  const [m, n] = [f.length, g.length];
  return workspace.scoped(() => {
    const d = { at: workspace.store(f), nrows: m, ncols: 1, stride: m };
    const y = workspace.store(g);
    solveUpperTransposed(workspace, qr.vectors, y);
    applyReflectors(workspace, qr, d, true);
    for (let k = 0; k < n; k++) [heap[y + k], heap[d.at + k]] = [heap[d.at + k] - heap[y + k], heap[y + k]];
    solveUpper(workspace, qr.vectors, y);
    applyReflectors(workspace, qr, d);
    return { r: heap.slice(d.at, d.at + m), y: heap.slice(y, y + n) };
  });
}

/** (f − r − B·y, g − Bᵀr), each entry as if computed in twice the precision. */
function residualOf(workspace: Workspace, B: Block, { r: f, y: g }: Pair, { r, y }: Pair): Pair {
  const { heap } = workspace;
  const { addMultipleExactly } = workspace.load(residualKernels);
  const m = B.nrows;
  return workspace.scoped(() => {
    const [high, low] = [workspace.store(f), workspace.allocate(m)];
    addMultipleExactly(m, -1, workspace.store(r), high, low);
    for (let j = 0; j < B.ncols; j++) addMultipleExactly(m, -y[j], placeOf(B, 0, j), high, low);
    // g joins each dot product as one more term.
    const [left, right] = [new Float64Array(m + 1), new Float64Array(m + 1).fill(-1)];
    right.set(r);
    const overlap = (entry: number, j: number): number => {
      left.set(workspace.view(placeOf(B, 0, j), m));
      left[m] = entry;
      return -compensatedDot(left, right);
    };
    return { r: f.map((_, i) => heap[high + i] + heap[low + i]), y: g.map(overlap) };
  });
}

/**
 * Bounds on the 2-norms of the errors in r and y. The last correction is exact for some B + ΔB, and so is the solution
 * where the entries are uncertain; both act through the first-order terms of Björck (1996), §1.4.
 */
function boundError(
  { heap }: Workspace,
  { B, inverseNorm, condition, growth, leak }: TallSystem,
  solution: Pair,
  correction: Pair,
  { relativeError, absoluteError }: EntryError,
): { r: number; y: number } {
  const { nrows: m, ncols: n } = B;
  const gamma = backwardError(m, n);
  const uncertain = Math.sqrt(n) * relativeError;
  const absolute = Math.sqrt(m * n) * (absoluteError + Number.MIN_VALUE);
  const contraction = (gamma + uncertain) * condition + absolute * inverseNorm;
  if (!(contraction < 0.25)) return { r: Infinity, y: Infinity };

  const moved = (part: keyof Pair): Float64Array =>
    solution[part].map(
      (entry, i) => gamma * Math.abs(correction[part][i]) + (gamma * UNIT_ROUNDOFF + uncertain) * Math.abs(entry),
    );
  const [r, y] = [moved("r"), moved("y")];
  const rowSizes = new Float64Array(m);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < m; i++) rowSizes[i] = Math.max(rowSizes[i], Math.abs(heap[placeOf(B, i, j)]));
  }
  // Bounds on ‖ΔBᵀr‖, and on the part of ‖ΔB·y‖ that is not small row by row.
  const tilt = Math.sqrt(n) * r.reduce((sum, size, i) => sum + size * rowSizes[i], 0) + absolute * norm2(solution.r);
  const shove = absolute * norm2(solution.y) + m * UNDERFLOW;
  return {
    r: 4 * (condition * norm2(r) + leak * norm2(y) + shove + inverseNorm * absolute * norm2(solution.r)),
    y: 4 * (growth * norm2(y) + inverseNorm * (shove + inverseNorm * (tilt + m * UNDERFLOW))),
  };
}
