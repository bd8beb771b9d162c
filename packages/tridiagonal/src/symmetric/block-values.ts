import { EPSILON, extended, reportProgress } from "@hra/core/internal";
import { type Bands, balance } from "../bands.ts";
import { exactZeroIndex } from "../multiplicity.ts";
import { type Enclosure, encloseEigenvalues } from "./enclosures.ts";
import { toExtendedBlock } from "./extended-pivots.ts";
import { type Estimate, sharpen } from "./sharpen.ts";
import { startingValues } from "./starting-values.ts";
import { withSturm } from "./sturm.ts";

/** Which eigenvalues of a block are wanted, and how. */
interface Request {
  /** Their places in ascending order, ascending. */
  readonly indices: readonly number[];
  readonly method: "dqds" | "bisection";
  /** Whether all of them are wanted in extended numbers. */
  readonly sharp: boolean;
}

/** A relative error that is worth refining away where that is cheap. */
const LOOSE = 64 * EPSILON;
/** Up to this order every eigenvalue is refined, so that one that is a double comes out as that double. */
const SMALL_ORDER = 16;
/** Refining is cheap up to this order, and for this many rows times eigenvalues. */
const CHEAP_ORDER = 1024;
const CHEAP_WORK = 32_768;
/** At any order, this many eigenvalues are refined if they have lost half their digits. */
const ALWAYS_AFFORDABLE = 16;
const HALF_THE_DIGITS = 1e-8;
/** An interval this near 0 owes its width to underflow rather than to the condition of its eigenvalue. */
const NEAR_UNDERFLOW = 1e-283;
/** Such values take a hundred passes each, so past this many rows times values they keep their normwise bound. */
const UNDERFLOW_WORK = 20_000_000;

function radiusOf({ value, lower, upper }: Enclosure): number {
  return Math.max(value - lower, upper - value) * (1 + EPSILON);
}

function looseness(enclosure: Enclosure): number {
  return radiusOf(enclosure) / Math.abs(enclosure.value);
}

function isNearUnderflow({ value }: Enclosure): boolean {
  return Math.abs(value) < NEAR_UNDERFLOW;
}

/** The eigenvalues that doubles cannot hold, those with few digits left, and as many other loose ones as is cheap. */
function worthSharpening(enclosures: readonly Enclosure[], n: number): Enclosure[] {
  const affordsUnderflow = enclosures.filter(isNearUnderflow).length * n <= UNDERFLOW_WORK;
  return enclosures
    .filter((enclosure) => looseness(enclosure) > LOOSE)
    .sort((a, b) => looseness(b) - looseness(a) || 0)
    .filter(
      (enclosure, rank) =>
        (n <= CHEAP_ORDER && (rank + 1) * n <= CHEAP_WORK) ||
        (affordsUnderflow && isNearUnderflow(enclosure)) ||
        (rank < ALWAYS_AFFORDABLE && looseness(enclosure) > HALF_THE_DIGITS),
    );
}

/** The index of the eigenvalue that is exactly 0, if there is one. */
function zeroIndex(block: Bands, enclosures: readonly Enclosure[]): number | undefined {
  const n = block.diag.length;
  if (block.diag.every((entry) => entry === 0)) return n % 2 === 1 ? (n - 1) / 2 : undefined;
  return enclosures.some(({ lower, upper }) => lower <= 0 && upper >= 0) ? exactZeroIndex(block) : undefined;
}

/** Eigenvalues of an unreduced symmetrizable block, ascending, with proven bounds on their errors. */
export function blockValues(block: Bands, { indices, method, sharp }: Request): Estimate[] {
  const n = block.diag.length;
  if (n === 1) return indices.map(() => ({ value: extended(block.diag[0]), radius: extended(0) }));
  const balanced = balance(block);
  const starts = method === "dqds" ? startingValues(balanced) : undefined;
  const enclosures = withSturm(balanced, (sturm) => encloseEigenvalues(sturm, indices, starts));
  const zero = zeroIndex(block, enclosures);
  const others = enclosures.filter(({ index }) => index !== zero);
  const chosen = new Set(sharp || n <= SMALL_ORDER ? others : worthSharpening(others, n));
  const extendedBlock = chosen.size > 0 ? toExtendedBlock(block) : undefined;
  let done = 0;
  return enclosures.map((enclosure) => {
    if (enclosure.index === zero) return { value: extended(0), radius: extended(0) };
    const { exponent } = balanced;
    const rough = { value: extended(enclosure.value, exponent), radius: extended(radiusOf(enclosure), exponent) };
    if (!extendedBlock || !chosen.has(enclosure)) return rough;
    reportProgress("refinement to 32 digits", done++ / chosen.size);
    return sharpen(extendedBlock, enclosure.index, rough, looseness(enclosure) < 1 / 16 && !isNearUnderflow(enclosure));
  });
}
