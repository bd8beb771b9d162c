// Products and sums over the gaps between two sets of nodes: all that the explicit formulas are made of.
import { type Wide, wide, wideAdd, wideDivide, wideMultiply } from "@hra/core";
import { checkLimit, exponentOf, maxAbs, reportProgress, scaleByPowerOfTwo, timesPowerOfTwo } from "@hra/core/internal";
import { cauchyKernels, withWorkspace } from "@hra/kernels";
import { productOf, toScaled, wideAbs, wideSum } from "./wides.ts";

/** The kernels take gaps within 2^±125. Nodes from 2^BOTTOM to 2^TOP in size have no others. */
const TOP = 122;
const BOTTOM = -72;
/** Wide arithmetic is hundreds of times slower than the kernels. */
const MAX_WIDE_ORDER = 10_000;

/** The exponents of the smallest node that is not 0 and of the largest. */
export function exponentRange(x: Float64Array, y: Float64Array): [least: number, most: number] {
  const largest = Math.max(maxAbs(x), maxAbs(y));
  const smaller = (least: number, node: number): number => (node === 0 ? least : Math.min(least, Math.abs(node)));
  return [exponentOf(x.reduce(smaller, y.reduce(smaller, largest))), exponentOf(largest)];
}

/** The power of two that takes the nodes into the kernels' range. Without one they take wide arithmetic. */
function kernelShift(targets: Float64Array, sources: Float64Array): number | undefined {
  const [least, most] = exponentRange(targets, sources);
  if (most - least <= TOP - BOTTOM) return TOP - most;
  const order = Math.min(targets.length, sources.length);
  checkLimit("the order, with nodes that span more than 58 decades,", order, MAX_WIDE_ORDER);
  return undefined;
}

/**
 * For each i, the product of targets[i] − sources[k] over all k, over k ≠ i, or over k < i. No gap may be 0.
 * Two roundings a factor.
 */
export function gapProducts(targets: Float64Array, sources: Float64Array, over: "all" | "others" | "earlier"): Wide[] {
  const n = sources.length;
  const shift = kernelShift(targets, sources);
  return withWorkspace(n + 3, (workspace) => {
    const { heap } = workspace;
    const { gapProduct } = workspace.load(cauchyKernels);
    const [nodes, result] = [workspace.store(sources), workspace.allocate(3)];
    scaleByPowerOfTwo(workspace.view(nodes, n), shift ?? 0);
    const part = (target: number, start: number, end: number): Wide => {
      if (shift === undefined)
        return productOf(Array.from(sources.subarray(start, end), (node) => wideSum(target, -node)));
      gapProduct(end - start, timesPowerOfTwo(target, shift), nodes + start, result);
      return wideMultiply(wide(heap[result + 1], heap[result] - (end - start) * shift), wide(heap[result + 2]));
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
  const shift = kernelShift(targets, sources);
  if (shift === undefined) {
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
    scaleByPowerOfTwo(workspace.view(nodes, sources.length), shift);
    return Array.from(targets, (target, i) => {
      reportProgress("sums over gaps", i / targets.length);
      gapSum(sources.length, timesPowerOfTwo(target, shift), nodes, scaled, result);
      return { sum: wide(heap[result], exponent + shift), size: wide(heap[result + 1], exponent + shift) };
    });
  });
}

/** The nodes with their signs changed. */
export function negated(nodes: Float64Array): Float64Array {
  return nodes.map((node) => -node);
}
