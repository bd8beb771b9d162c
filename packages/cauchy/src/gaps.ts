// Products and sums over the gaps between two sets of nodes: all that the explicit formulas are made of.
import { type Wide, wide, wideAdd, wideDivide, wideMultiply } from "@hra/core";
import { reportProgress } from "@hra/core/internal";
import { cauchyKernels, withWorkspace } from "@hra/kernels";
import { wideSum } from "./form.ts";
import { toScaled, wideAbs } from "./scaled.ts";

/** Whether the gaps between such nodes lie in the kernels' range. Other nodes take wide arithmetic, which is slower. */
function areModerate(...sets: Float64Array[]): boolean {
  return sets.every((nodes) => nodes.every((node) => node === 0 || (Math.abs(node) > 1e-59 && Math.abs(node) < 1e74)));
}

/** The product of all the factors. */
export function productOf(factors: readonly Wide[]): Wide {
  return factors.reduce(wideMultiply, wide(1));
}

/**
 * For each i, the product of targets[i] − sources[k] over all k, over k ≠ i, or over k < i. No gap may be 0.
 * Two roundings a factor.
 */
export function gapProducts(targets: Float64Array, sources: Float64Array, over: "all" | "others" | "earlier"): Wide[] {
  const n = sources.length;
  const moderate = areModerate(targets, sources);
  return withWorkspace(n + 2, (workspace) => {
    const { gapProduct } = workspace.load(cauchyKernels);
    const [nodes, result] = [workspace.store(sources), workspace.allocate(2)];
    const part = (target: number, start: number, end: number): Wide => {
      if (!moderate) return productOf(Array.from(sources.subarray(start, end), (node) => wideSum(target, -node)));
      gapProduct(end - start, target, nodes + start, result);
      return wide(workspace.heap[result], workspace.heap[result + 1]);
    };
    return Array.from(targets, (target, i) => {
      reportProgress("products of gaps", i / targets.length);
      const head = part(target, 0, over === "all" ? n : i);
      return over === "others" ? wideMultiply(head, part(target, i + 1, n)) : head;
    });
  });
}

/** For each i, the sum of weights[k] / (targets[i] − sources[k]), and the sum of those terms' sizes. */
export function gapSums(
  targets: Float64Array,
  sources: Float64Array,
  weights: readonly Wide[],
): { sum: Wide; size: Wide }[] {
  if (!areModerate(targets, sources)) {
    return Array.from(targets, (target) => {
      const terms = weights.map((weight, k) => wideDivide(weight, wideSum(target, -sources[k])));
      return { sum: terms.reduce(wideAdd), size: terms.map(wideAbs).reduce(wideAdd) };
    });
  }
  const { values, exponent } = toScaled(weights);
  return withWorkspace(2 * sources.length + 2, (workspace) => {
    const { heap } = workspace;
    const { gapSum } = workspace.load(cauchyKernels);
    const [nodes, scaled, result] = [workspace.store(sources), workspace.store(values), workspace.allocate(2)];
    return Array.from(targets, (target) => {
      gapSum(sources.length, target, nodes, scaled, result);
      return { sum: wide(heap[result], exponent), size: wide(heap[result + 1], exponent) };
    });
  });
}

/** The nodes with their signs changed. */
export function negated(nodes: Float64Array): Float64Array {
  return nodes.map((node) => -node);
}
