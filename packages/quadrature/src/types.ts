import type { Accuracy, ProgressListener } from "@hra/core";

/** 1 on (−1, 1), or (1 − x²)^(−1/2) for `chebyshev1` and (1 − x²)^(1/2) for `chebyshev2`. */
export interface PlainWeight {
  /** Which of the three. */
  readonly type: "legendre" | "chebyshev1" | "chebyshev2";
}

/** (1 − x²)^(lambda − 1/2) on (−1, 1). */
export interface GegenbauerWeight {
  /** The family. */
  readonly type: "gegenbauer";
  /** Above −1/2. */
  readonly lambda: number;
}

/** (1 − x)^alpha · (1 + x)^beta on (−1, 1). */
export interface JacobiWeight {
  /** The family. */
  readonly type: "jacobi";
  /** Above −1. */
  readonly alpha: number;
  /** Above −1. */
  readonly beta: number;
}

/** x^alpha · e^(−x) on (0, ∞). */
export interface LaguerreWeight {
  /** The family. */
  readonly type: "laguerre";
  /** Above −1; 0 by default. */
  readonly alpha?: number;
}

/** |x|^(2·mu) · e^(−x²) on the real line. */
export interface HermiteWeight {
  /** The family. */
  readonly type: "hermite";
  /** Above −1/2; 0 by default. */
  readonly mu?: number;
}

/** The weight whose monic orthogonal polynomials obey p[k+1] = (x − a[k])·p[k] − b[k−1]·p[k−1]. */
export interface RecurrenceWeight {
  /** The family. */
  readonly type: "recurrence";
  /** At least n numbers, for a rule of n nodes. */
  readonly a: ArrayLike<number>;
  /** At least n − 1 positive numbers. */
  readonly b: ArrayLike<number>;
  /** The weight's integral. */
  readonly mass: number;
}

/** A weight function, as plain data. A family that needs no parameter may be given by its name alone. */
export type Weight =
  | PlainWeight
  | GegenbauerWeight
  | JacobiWeight
  | LaguerreWeight
  | HermiteWeight
  | RecurrenceWeight
  | "legendre"
  | "chebyshev1"
  | "chebyshev2"
  | "laguerre"
  | "hermite";

/** The methods of `gauss`. */
export type GaussMethod = "marching" | "newton" | "bidiagonal";

/** The options of `gauss`. */
export interface GaussOptions {
  /** `"auto"`, the default, takes `"marching"` for the classical families but at small n, and else `"newton"`. */
  readonly method?: GaussMethod | "auto";
  /** Which ends of the interval are among the n nodes: none (the default), one (Radau), or both (Lobatto). */
  readonly rule?: "gauss" | "radau-left" | "radau-right" | "lobatto";
  /**
   * For the families on (−1, 1): the rule is for (b − x)^alpha · (x − a)^beta on [a, b] instead.
   * For a `recurrence`: the ends of its support, which a Radau or Lobatto rule needs to know.
   */
  readonly interval?: readonly [a: number, b: number];
  /** For `hermite` and `laguerre`: divide each weight by the weight function at its node, so that none underflows. */
  readonly scaled?: boolean;
  /** Hears how far a long call has come. */
  readonly onProgress?: ProgressListener;
}

/** A quadrature rule: the integral of f times the weight function is about Σ weights[i]·f(nodes[i]). */
export interface GaussRule {
  /** Ascending. */
  readonly nodes: Float64Array;
  /** Positive. One outside the normal double range is rounded to a subnormal number, 0 or Infinity. */
  readonly weights: Float64Array;
  /** The natural logarithms of the weights, which stay right where those underflow or overflow. */
  readonly logWeights: Float64Array;
  /** The method that ran. */
  readonly method: GaussMethod;
  /** Holds for the nodes and for the weights; the weights are always measured relatively. */
  readonly accuracy: Accuracy;
}
