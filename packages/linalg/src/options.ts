import type { ProgressListener } from "@hra/core";

/** The methods of `svd`. */
export type SvdMethod =
  | "dqds"
  | "aggressive-deflation"
  | "oqds"
  | "twisted"
  | "bisection"
  | "jacobi"
  | "two-sided-jacobi"
  | "barlow"
  | "householder"
  | "one-sided"
  | "narrow-band"
  | "tn"
  | "rrd";

/** The methods of `eig`. */
export type EigMethod =
  | "tn"
  | "cauchon"
  | "implicit-jacobi"
  | "j-orthogonal"
  | "signed-svd"
  | "triple-dqds"
  | "dqds"
  | "bisection"
  | "triangular";

/** The methods of `solve`. */
export type SolveMethod =
  | "bjorck-pereyra"
  | "rrd"
  | "gs-cauchy"
  | "gs-direct-cauchy"
  | "quasi-cauchy"
  | "explicit-inverse"
  | "lu"
  | "qr"
  | "svd"
  | "minors";

/** The methods of `inv`. */
export type InvMethod = "tn" | "cauchy" | "rrd" | "lu" | "minors";

/** The methods of `det`. */
export type DetMethod = "tn" | "cauchy" | "rrd" | "lu" | "minors";

/** The methods of `cond`. */
export type CondMethod = "higham" | "hargreaves" | "inverse" | "svd" | "minors";

/** What every call takes. */
export interface CommonOptions<Method extends string> {
  /**
   * `"auto"`, the default, runs the fastest method that reaches the best accuracy the input allows. A named method
   * runs that algorithm or throws.
   */
  readonly method?: Method | "auto";
  /** Hears how far a long call has come. */
  readonly onProgress?: ProgressListener;
}

/** The options of `svd` and `eig`. */
export interface SpectrumOptions<Method extends string> extends CommonOptions<Method> {
  /** Also compute the vectors. */
  readonly vectors?: boolean;
  /** `"double"` by default. `"high"` gives about 30 digits, in `values` + `low`; `"mixed"` gives about 6. */
  readonly precision?: "double" | "mixed" | "high";
  /** Only the k smallest values: for `eig`, the first k in ascending order. */
  readonly smallest?: number;
  /** Only the k largest values: for `eig`, the last k in ascending order. */
  readonly largest?: number;
  /** Also return `lower` and `upper`: intervals proven to hold the true values. */
  readonly certify?: boolean;
}

/** The options of `svd`. */
export type SvdOptions = SpectrumOptions<SvdMethod>;

/** The options of `eig`. */
export type EigOptions = SpectrumOptions<EigMethod>;

/** The options of `solve`. */
export interface SolveOptions extends CommonOptions<SolveMethod> {
  /** For the fast Cauchy solvers: the order in which they take the nodes. */
  readonly ordering?: "rows" | "columns" | "gu" | "monotone" | "none";
}

/** The options of `inv`. */
export type InvOptions = CommonOptions<InvMethod>;

/** The options of `det`. */
export type DetOptions = CommonOptions<DetMethod>;

/** The options of `cond`. */
export interface CondOptions extends CommonOptions<CondMethod> {
  /** The norm; 2 by default, or 1 for the methods that have no 2-norm. */
  readonly norm?: 1 | 2 | "inf";
}
