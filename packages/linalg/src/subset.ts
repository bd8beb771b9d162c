import { Matrix } from "@hra/core";
import { maxAbs, sliceColumns } from "@hra/core/internal";
import type { SpectrumOptions } from "./options.ts";
import type { EigResult } from "./results.ts";
import type { CallName, ResultOf } from "./route.ts";

/** Cuts a full spectrum, and everything that goes with each value, down to the `smallest` or `largest` asked for. */
export function keepSubset<Call extends CallName>(
  call: Call,
  result: ResultOf<Call>,
  { smallest, largest }: SpectrumOptions<string>,
): ResultOf<Call> {
  const count = smallest ?? largest;
  if (count === undefined) return result;
  const full = result as EigResult;
  const fromEnd = call === "svd" ? smallest !== undefined : largest !== undefined;
  const start = fromEnd ? full.values.length - count : 0;
  const cut = (field: unknown): unknown => {
    if (field instanceof Matrix) return sliceColumns(field, start, start + count);
    return field instanceof Float64Array ? field.slice(start, start + count) : field;
  };
  const part = Object.fromEntries(
    Object.entries(full).map(([name, field]) => [name, cut(field)]),
  ) as unknown as EigResult;
  return { ...part, accuracy: subsetAccuracy(full, part) } as ResultOf<Call>;
}

/** A normwise error is measured against the largest value returned, which a subset may have dropped. */
function subsetAccuracy(full: EigResult, part: EigResult): EigResult["accuracy"] {
  const { measure, estimate } = full.accuracy;
  if (measure === "relative" || part.values.length === 0) return full.accuracy;
  const size = ({ values, imag }: EigResult): number => maxAbs(values.map((re, i) => Math.hypot(re, imag?.[i] ?? 0)));
  if (size(full) === 0) return full.accuracy;
  const error = estimate / (1 - estimate);
  const share = size(part) / size(full) - error;
  return { measure, estimate: estimate < 1 && share > 0 ? error / share : Infinity };
}
