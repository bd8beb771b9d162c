// The eigenvectors of the tridiagonal form are accurate, but taking them back through the similarity cancels: by about
// 2n bits for ordinary matrices, and by far more for graded ones. So the whole computation runs in long arithmetic,
// with as many bits as a running bound on that cancellation asks for.
import { Matrix, type Wide } from "@hra/core";
import { checkLimit, norm2, reportProgress } from "@hra/core/internal";
import type { Bd } from "../bd/bd.ts";
import { WideArray } from "../wide/array.ts";
import { Register } from "../wide/register.ts";
import { type Long, LongArithmetic } from "./long.ts";
import { longTridiagonalize, type Step } from "./similarity.ts";
import { blockEigenvalues, refinedVector } from "./twisted.ts";

const MAX_ORDER = 250;
/** The bits that must survive the cancellation. */
const SPARE_BITS = 128;
/** The largest n²·(n + 100)·bits², which is a few minutes of work. */
const MAX_WORK = 1e14;

function toWideArray(math: LongArithmetic, vector: readonly Long[]): WideArray {
  const array = WideArray.filled(vector.length, 0);
  const entry = new Register();
  for (let i = 0; i < vector.length; i++) entry.copy(math.toWide(vector[i])).store(array, i);
  return array;
}

/** The unit eigenvector of the matrix for the eigenvector z of its tridiagonal form, unless too few bits survive. */
function transformBack(math: LongArithmetic, steps: readonly Step[], z: Long[]): Float64Array | undefined {
  const sizes = toWideArray(math, z).magnitudes();
  const term = new Register();
  for (const { target, source, multiplier, size } of steps) {
    z[target] = math.plus(z[target], math.times(multiplier, z[source]));
    term.load(sizes, source).timesBy(size).plusAt(sizes, target).store(sizes, target);
  }
  const entries = toWideArray(math, z);
  const exponent = entries.topExponent();
  const vector = entries.toNumbers(-exponent);
  const length = norm2(vector);
  if (length === 0 || sizes.topExponent() - exponent > math.bits - SPARE_BITS) return undefined;
  return vector.map((entry) => entry / length);
}

/** The eigenvalues, ascending, and unit right eigenvectors of a square matrix (Koev 2005, sections 5 and 7). */
export function nonsymmetricEigenpairs(bd: Bd): { values: Wide[]; vectors: Matrix } {
  const n = bd.pivots.length;
  checkLimit("the order of a nonsymmetric matrix whose eigenvectors are wanted", n, MAX_ORDER, "drop the vectors");
  for (let bits = SPARE_BITS + 32 + 3 * n; ; bits *= 2) {
    const mostBits = Math.floor(Math.sqrt(MAX_WORK / (n * n * (n + 100))));
    checkLimit(
      "the number of bits that the eigenvectors of so graded a matrix need",
      bits,
      mostBits,
      "drop the vectors",
    );
    const math = new LongArithmetic(bits);
    const { factors, steps } = longTridiagonalize(math, bd);
    const found = blockEigenvalues(math, factors);
    const vectors = new Matrix(n, n);
    const isComplete = found.every((eigenvalue, k) => {
      reportProgress(`Eigenvectors in ${bits} bits`, k / n);
      const vector = transformBack(math, steps, refinedVector(math, factors, eigenvalue));
      if (vector) vectors.column(k).set(vector);
      return vector !== undefined;
    });
    if (isComplete) return { values: found.map(({ value }) => value), vectors };
  }
}
