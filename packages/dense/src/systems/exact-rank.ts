import type { Matrix } from "@hra/core";
import { exponentOf, reportProgress, timesPowerOfTwo } from "@hra/core/internal";
import { vectorKernels, type Workspace, withWorkspace } from "@hra/kernels";
import { type Block, blockRoom, indexOfLargest, placeOf, storeBlock, swapRows } from "../blocks/block.ts";

/** Below 2¹⁹, so that 2¹⁵ products of residues add up exactly. None is of a special form that data might share. */
const PRIMES = [499_979, 480_787, 463_157, 440_311, 417_731];
const LEAST_EXPONENT = -1074;
const EXPONENTS = 2098;

/**
 * The rank of the matrix that these doubles define, without any rounding, by elimination modulo five primes; O(mn²).
 *
 * It is never too high. It is too low only if every largest minor that is not 0 is a multiple of all five, a 94-bit
 * number. Floating point cannot tell a singular matrix from its neighbours; this is asked when it has failed to.
 */
export function exactRank(matrix: Matrix): number {
  const [m, n] = [Math.max(matrix.nrows, matrix.ncols), Math.min(matrix.nrows, matrix.ncols)];
  let rank = 0;
  for (const prime of PRIMES) {
    if (rank === n) break;
    withWorkspace(blockRoom(m, n), (workspace) => {
      const A = storeBlock(workspace, matrix, matrix.nrows < matrix.ncols);
      toResidues(workspace.view(A.at, blockRoom(m, n)), prime);
      rank = Math.max(rank, rankModulo(workspace, A, prime));
    });
  }
  return rank;
}

/** x modulo a prime, between −prime and prime, for an integer below 2⁵³. */
function reduce(x: number, prime: number): number {
  const rest = x - Math.trunc(x / prime) * prime;
  return Math.abs(rest) < prime ? rest : rest % prime;
}

/** Every double is an integer times the same tiny power of two. Replaces each by the residue of that integer. */
function toResidues(entries: Float64Array, prime: number): void {
  const powers = new Float64Array(EXPONENTS).fill(1);
  for (let k = 1; k < EXPONENTS; k++) powers[k] = reduce(2 * powers[k - 1], prime);
  for (let i = 0; i < entries.length; i++) {
    const exponent = exponentOf(entries[i]);
    const integer = timesPowerOfTwo(entries[i], 52 - exponent);
    entries[i] = reduce(reduce(integer, prime) * powers[exponent - LEAST_EXPONENT], prime);
  }
}

/** By Fermat's little theorem. */
function reciprocal(x: number, prime: number): number {
  let result = 1;
  for (let bits = prime - 2, power = x; bits > 0; bits >>= 1, power = reduce(power * power, prime)) {
    if (bits & 1) result = reduce(result * power, prime);
  }
  return result;
}

function rankModulo(workspace: Workspace, A: Block, prime: number): number {
  const { heap } = workspace;
  const { addMultiple } = workspace.load(vectorKernels);
  let rank = 0;
  for (let k = 0; k < A.ncols; k++) {
    reportProgress("exact rank", k / A.ncols);
    const [top, end] = [placeOf(A, rank, k), placeOf(A, A.nrows, k)];
    for (let i = top; i < end; i++) heap[i] = reduce(heap[i], prime);
    swapRows(workspace, A, rank, rank + indexOfLargest(heap, top, end) - top);
    if (heap[top] === 0) continue;
    const inverse = reciprocal(heap[top], prime);
    for (let j = k + 1; j < A.ncols; j++) {
      const factor = reduce(reduce(heap[placeOf(A, rank, j)], prime) * inverse, prime);
      addMultiple(end - top - 1, -factor, top + 1, placeOf(A, rank + 1, j));
    }
    rank++;
  }
  return rank;
}
