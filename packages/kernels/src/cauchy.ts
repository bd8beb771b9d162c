import { exponentOf, timesPowerOfTwo } from "@hra/core/internal";
import type { KernelFamily } from "./family.ts";
import { wasm } from "./generated/cauchy.ts";

/** The steps of elimination that work on gaps between nodes. Every argument but n is a place, the scalars too. */
export interface GapSteps {
  /** a[j] ← a[j]·(nodes[j] − pole). */
  timesGaps(n: number, a: number, nodes: number, pole: number): void;
  /** a[j] ← a[j] / (nodes[j] − pole). */
  overGaps(n: number, a: number, nodes: number, pole: number): void;
  /** a[j] ← (a[j]·(nodes[j] − root) − offset) / (nodes[j] − pole), in the time of the division alone. */
  exchangeGaps(n: number, a: number, nodes: number, root: number, offset: number, pole: number): void;
  /** The first j with the largest |a[j]|. */
  largest(n: number, a: number): number;
}

/** The steps, and the terms of the explicit inverse. For those, every |t − nodes[j]| must lie within 2^±125. */
interface CauchyKernels extends GapSteps {
  /** Writes Π (t − nodes[j]) to `result`, as an exponent of 2 and then two factors. */
  gapProduct(n: number, t: number, nodes: number, result: number): void;
  /** Writes Σ weights[j] / (t − nodes[j]) to `result`, and then the sum of the terms' sizes. */
  gapSum(n: number, t: number, nodes: number, weights: number, result: number): void;
}

/** The inner loops of the O(n²) Cauchy solvers. */
export const cauchyKernels: KernelFamily<CauchyKernels> = {
  wasm,
  plain: (heap) => ({
    timesGaps(n, a, nodes, pole) {
      for (let j = 0; j < n; j++) heap[a + j] *= heap[nodes + j] - heap[pole];
    },
    overGaps(n, a, nodes, pole) {
      for (let j = 0; j < n; j++) heap[a + j] /= heap[nodes + j] - heap[pole];
    },
    exchangeGaps(n, a, nodes, root, offset, pole) {
      for (let j = 0; j < n; j++) {
        heap[a + j] = (heap[a + j] * (heap[nodes + j] - heap[root]) - heap[offset]) / (heap[nodes + j] - heap[pole]);
      }
    },
    largest(n, a) {
      let best = 0;
      for (let j = 1; j < n; j++) if (Math.abs(heap[a + j]) > Math.abs(heap[a + best])) best = j;
      return best;
    },
    gapProduct(n, t, nodes, result) {
      let product = 1;
      let exponent = 0;
      for (let j = 0; j < n; j++) {
        product *= t - heap[nodes + j];
        if (Math.abs(product) > 1e-200 && Math.abs(product) < 1e200) continue;
        const shift = exponentOf(product);
        product = timesPowerOfTwo(product, -shift);
        exponent += shift;
      }
      heap.set([exponent, product, 1], result);
    },
    gapSum(n, t, nodes, weights, result) {
      let sum = 0;
      let size = 0;
      for (let j = 0; j < n; j++) {
        const term = heap[weights + j] / (t - heap[nodes + j]);
        sum += term;
        size += Math.abs(term);
      }
      heap[result] = sum;
      heap[result + 1] = size;
    },
  }),
};
