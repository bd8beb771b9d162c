import { readFileSync } from "node:fs";
import type { TrueNumbers } from "./results.ts";

/** The files of `cases/`. */
export const CASE_FILES = [
  "bidiagonal",
  "condition",
  "dense",
  "quadrature",
  "reports",
  "rrd",
  "tn",
  "tridiagonal",
] as const;

/** A problem with its true answer, in decimal strings of 20 digits or more. */
export interface ReferenceCase {
  readonly name: string;
  readonly source: string;
  readonly call: "svd" | "eig" | "solve" | "inv" | "det" | "cond" | "gauss";
  /** For every call but `gauss`. */
  readonly matrix: { readonly type: string };
  /** For `solve`. */
  readonly rhs: number[];
  /** For `gauss`. */
  readonly weight: { readonly type: string };
  /** For `gauss`. */
  readonly n: number;
  readonly options?: Record<string, unknown>;
  /** Every method that must meet the tolerance; `auto` by default. */
  readonly methods?: string[];
  readonly expected: Partial<
    Record<"values" | "imag" | "x" | "nodes" | "weights" | "logWeights", string[]> &
      Record<"rows" | "U" | "V" | "vectors", string[][]> & { value: string }
  >;
  readonly measure: "relative" | "normwise";
  readonly tolerance: number;
  readonly vectorTolerance?: number;
  readonly weightTolerance?: number;
}

/** The reference cases of one area. */
export function referenceCases(file: (typeof CASE_FILES)[number]): ReferenceCase[] {
  return JSON.parse(readFileSync(new URL(`../cases/${file}.json`, import.meta.url), "utf8"));
}

/** The numbers that a case's tolerance is for. */
export function trueNumbersOf({ expected }: ReferenceCase): TrueNumbers {
  const { values, imag, x, nodes, rows, value } = expected;
  return { real: values ?? x ?? nodes ?? rows?.flat() ?? [value ?? Number.NaN], imag };
}
