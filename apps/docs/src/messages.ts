import type { Accuracy } from "@hra/linalg";

/** What the form asks for. */
export interface Problem {
  readonly call: "eig" | "svd";
  /** A name from the gallery; empty for the pasted `text`. */
  readonly family: string;
  readonly order: number;
  readonly text: string;
}

/** A computed value. Its size is also given as a logarithm, which holds outside the double range. */
export interface Value {
  readonly real: number;
  readonly imag: number;
  readonly log10: number;
}

/** What a solver found. */
export interface Answer {
  /** The largest in size first. */
  readonly values: readonly Value[];
  readonly milliseconds: number;
  /** Only from hra. */
  readonly report?: { readonly method: string; readonly accuracy: Accuracy; readonly notes: readonly string[] };
}

/** What a worker sends back. */
export type Reply = Answer | { readonly error: string };
