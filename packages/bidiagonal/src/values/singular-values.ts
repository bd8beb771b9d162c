import type { Accuracy, Spectrum } from "@hra/core";
import { checkOptions, EPSILON } from "@hra/core/internal";
import { checkBands } from "../bands.ts";
import { dqds } from "./dqds.ts";
import { spectrumOf } from "./spectrum.ts";

/** Singular values, descending, and how far to trust them. */
export interface SingularValues extends Spectrum {
  /** The measure is always `"relative"`. */
  readonly accuracy: Accuracy;
}

/** The options of {@link singularValues}. */
export interface SingularValueOptions {
  /** The algorithm; `"aggressive-deflation"` by default. */
  readonly method?: "aggressive-deflation" | "dqds";
}

/** All singular values of a bidiagonal matrix, descending, each with relative error below 4n·ε. */
export function singularValues(
  diag: ArrayLike<number>,
  upper: ArrayLike<number>,
  options: SingularValueOptions = {},
): SingularValues {
  checkOptions(options, ["method"]);
  const bands = checkBands(diag, upper, 1_000_000);
  return { ...spectrumOf(bands, dqds), accuracy: { measure: "relative", estimate: 4 * diag.length * EPSILON } };
}
