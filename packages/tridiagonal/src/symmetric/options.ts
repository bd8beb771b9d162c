import type { Eigenpairs } from "@hra/core";
import type { Subset } from "../subset.ts";

/** The options of {@link symmetricEigenvalues} and {@link symmetrizableEigenvalues}. */
export interface SymmetricOptions extends Subset {
  /**
   * Where the values come from before Sturm counts confirm them: `"dqds"`, in O(n²) for all, or `"bisection"`, in O(n)
   * for each. By default the faster one for the number of values wanted.
   */
  readonly method?: "dqds" | "bisection";
  /** Also compute the right eigenvectors. */
  readonly vectors?: boolean;
  /** `"double"` by default; `"high"` gives about 30 digits, in `values` + `low`. */
  readonly precision?: "double" | "high";
  /** Also return `lower` and `upper`. */
  readonly certify?: boolean;
}

/** The eigenvalues of a symmetric or symmetrizable tridiagonal matrix, ascending. Their `accuracy` is proven. */
export interface SymmetricEigenvalues extends Eigenpairs {
  /** With `precision: "high"`: value i is `values[i] + low[i]`. */
  readonly low?: Float64Array;
  /** With `certify`: the true value i is at least `lower[i]`. */
  readonly lower?: Float64Array;
  /** With `certify`: the true value i is at most `upper[i]`. */
  readonly upper?: Float64Array;
}
