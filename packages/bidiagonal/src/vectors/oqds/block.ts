import { HraError } from "@hra/core";

/** Consecutive rows that no off-diagonal entry joins to the others. Each block has its own shape and direction. */
export interface Block {
  /** Steps run from this row, where the large entries gather, … */
  readonly from: number;
  /** … to this one, where the small values converge. It may be the smaller index. */
  readonly to: number;
  /** Whether the off-diagonal lies below the diagonal. Every step moves it to the other side. */
  readonly lower: boolean;
}

/** Whether the next step rotates rows, and so may take a shift, or columns. von Matt (1994), Table 1. */
export function takesLeftStep({ from, to, lower }: Block): boolean {
  return lower === from < to;
}

/** The block, with its steps running the other way. */
export function reversed<Kind extends Block>(block: Kind): Kind {
  return { ...block, from: block.to, to: block.from };
}

/** The pieces into which zero off-diagonal entries cut a block; the one at its converging end comes last. */
export function piecesOf<Kind extends Block>(block: Kind, isZero: (link: number) => boolean): Kind[] {
  const step = block.from < block.to ? 1 : -1;
  const pieces: Kind[] = [];
  let from = block.from;
  for (let k = from; k !== block.to; k += step) {
    if (!isZero(step > 0 ? k : k - 1)) continue;
    pieces.push({ ...block, from, to: k });
    from = k + step;
  }
  return [...pieces, { ...block, from }];
}

/** Throws once a matrix of order n has taken far more steps than any is known to need. */
export function checkSteps(steps: number, n: number): void {
  if (steps <= 200 * n + 1000) return;
  throw new HraError("NO_CONVERGENCE", `oqds has not converged in ${steps} steps; leave the method at "auto"`);
}
