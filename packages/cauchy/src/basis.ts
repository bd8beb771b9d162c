import { checkChoice, checkOptions } from "@hra/core/internal";

/** The polynomials in the columns of a Vandermonde matrix: powers, or Chebyshev's of the first or second kind. */
export type Basis = "monomial" | "chebyshev" | "chebyshev-u";

/** The option that every function on Vandermonde matrices takes. */
export interface BasisOption {
  /** Entry (i, j) is polynomial j of this basis at node i; `"monomial"` by default. */
  readonly basis?: Basis;
}

/** The basis that the options ask for; they may also set those named in `others`. */
export function checkBasis(options: BasisOption, others: readonly string[] = []): Basis {
  checkOptions(options, ["basis", ...others]);
  return checkChoice("basis", options.basis ?? "monomial", ["monomial", "chebyshev", "chebyshev-u"]);
}
