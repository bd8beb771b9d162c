import { HraError } from "@hra/core";
import {
  type borrowVector,
  checkChoice,
  checkFlag,
  checkListener,
  checkOptions,
  checkSubset,
} from "@hra/core/internal";
import type { MatrixInput } from "@hra/structured";
import { type Checked, checkMatrix, narrowest, sizeOf } from "@hra/structured/internal";
import type { CommonOptions, SpectrumOptions } from "./options.ts";

/** A checked copy of a matrix argument, under the narrowest type that it fits exactly. */
export function matrixArgument(input: MatrixInput): Checked {
  return narrowest(checkMatrix(input));
}

/** {@link matrixArgument} for the calls that need a square matrix; `instead` says what serves for the others. */
export function squareArgument(call: string, input: MatrixInput, instead: string, band?: typeof borrowVector): Checked {
  const matrix = narrowest(checkMatrix(input, band));
  const [nrows, ncols] = sizeOf(matrix);
  if (nrows !== ncols) {
    throw new HraError("INVALID_INPUT", `${call} needs a square matrix, and this one is ${nrows}×${ncols}; ${instead}`);
  }
  return matrix;
}

/** Checks the options that every call takes, and that there are no others but `own`. */
export function checkCommonOptions(options: CommonOptions<string>, own: readonly string[] = []): void {
  checkOptions(options, ["method", ...own, "onProgress"]);
  checkListener(options.onProgress);
}

/** Checks the options of `svd` and `eig`. */
export function checkSpectrumOptions(options: SpectrumOptions<string>, matrix: Checked): void {
  checkCommonOptions(options, ["vectors", "precision", "smallest", "largest", "certify"]);
  checkFlag("vectors", options.vectors);
  checkFlag("certify", options.certify);
  if (options.precision !== undefined) checkChoice("precision", options.precision, ["double", "mixed", "high"]);
  checkSubset(options, Math.min(...sizeOf(matrix)));
}
