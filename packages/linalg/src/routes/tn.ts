import { type Checked, sizeOf } from "@hra/structured/internal";
import {
  determinantOf,
  eigenObjection,
  eigenpairsOf,
  eigenvaluesOf,
  integerScaling,
  inverseOf,
  MAX_BD_ENTRIES,
  type Objection,
  type Plan,
  plainViolation,
  planOf,
  singularError,
  singularValuesOf,
  solutionOf,
  svdOf,
} from "@hra/tn/internal";
import { type Routes, route } from "../route.ts";

const TYPES = [
  "tn",
  "cauchy",
  "vandermonde",
  "generalized-vandermonde",
  "bernstein-vandermonde",
  "cauchy-vandermonde",
  "dense",
  "bidiagonal",
  "tridiagonal",
] as const;

/** Under `auto`, exact elimination gets the work of a dense matrix of this order at most: a fraction of a second. */
const AUTO_EXACT_ORDER = 48;
/** Nor does it get a matrix with a longer side than this. */
const AUTO_EXACT_LENGTH = 1000;

/** Under `auto`, a dense system is left to a later route if the bound for it is above this. */
const DENSE_SOLVE_ERROR = 1e-12;

const RELATIVE = "relative, about n·ε";
const BY_REDUCTION = "relative, about n·ε, or n²·ε at worst";

/** Why `auto` should leave this matrix to a later route without looking further. */
function reasonToPass(matrix: Checked): string | undefined {
  const [nrows, ncols] = sizeOf(matrix);
  if (matrix.type === "bidiagonal" || matrix.type === "tridiagonal") return "the banded methods are faster";
  if (matrix.type === "cauchy" || matrix.type === "vandermonde") {
    return nrows * ncols > MAX_BD_ENTRIES ? "it is too large to decompose" : undefined;
  }
  if (matrix.type !== "dense") return undefined;
  const tooLarge = 'so large a matrix is tested exactly only if method "tn" is named';
  if (Math.min(nrows, ncols) > AUTO_EXACT_ORDER || Math.max(nrows, ncols) > AUTO_EXACT_LENGTH) return tooLarge;
  return plainViolation(matrix.rows) ?? (integerScaling(matrix.rows).effort > AUTO_EXACT_ORDER ? tooLarge : undefined);
}

function planFor(matrix: Checked, { method = "auto" }: { readonly method?: string }): Plan | Objection {
  const reason = method === "auto" ? reasonToPass(matrix) : undefined;
  return reason === undefined ? planOf(matrix) : { reason };
}

const objection = ({ reason }: Objection): string => `it is not taken as totally nonnegative, for ${reason}`;

/** For the calls that need an inverse: where the nodes show a square matrix to be singular, the work is to say so. */
function singularOr(matrix: Checked, plan: Objection): (() => never) | string {
  const [nrows, ncols] = sizeOf(matrix);
  if (!plan.singular || nrows !== ncols) return objection(plan);
  return () => {
    throw singularError(plan);
  };
}

export const tnRoutes: Routes = {
  svd: [
    route("svd", {
      method: "tn",
      types: TYPES,
      features: ["vectors"],
      guarantee: BY_REDUCTION,
      prepare(matrix, options) {
        const plan = planFor(matrix, options);
        if ("reason" in plan) return objection(plan);
        return () => (options.vectors ? svdOf(plan) : singularValuesOf(plan));
      },
    }),
  ],
  eig: (["tn", "cauchon"] as const).map((method) =>
    route("eig", {
      method,
      ...(method === "tn" ? { features: ["vectors"] } : { only: "named" }),
      types: TYPES,
      guarantee: BY_REDUCTION,
      prepare(matrix, options) {
        const plan = planFor(matrix, options);
        if ("reason" in plan) return objection(plan);
        return eigenObjection(plan) ?? (() => (options.vectors ? eigenpairsOf(plan) : eigenvaluesOf(plan, method)));
      },
    }),
  ),
  solve: [
    route("solve", {
      method: "bjorck-pereyra",
      types: TYPES,
      guarantee: "relative if b alternates in sign, else normwise, from |A⁻¹|·|b|",
      prepare(matrix, options) {
        const plan = planFor(matrix, options);
        if ("reason" in plan) return singularOr(matrix, plan);
        if (matrix.type !== "dense" || options.method === "bjorck-pereyra") return () => solutionOf(plan, options.b);
        // Stored entries allow iterative refinement, which does better where this b makes the substitution cancel.
        const solution = solutionOf(plan, options.b);
        return solution.accuracy.estimate <= DENSE_SOLVE_ERROR ? () => solution : "the substitution cancels for this b";
      },
    }),
  ],
  inv: [
    route("inv", {
      method: "tn",
      types: TYPES,
      guarantee: RELATIVE,
      prepare(matrix, options) {
        if (matrix.type === "cauchy" && options.method !== "tn") return "the Cauchy inverse takes only O(n²)";
        const plan = planFor(matrix, options);
        return "reason" in plan ? singularOr(matrix, plan) : () => inverseOf(plan);
      },
    }),
  ],
  det: [
    route("det", {
      method: "tn",
      types: TYPES,
      guarantee: RELATIVE,
      prepare(matrix, options) {
        const plan = planFor(matrix, options);
        return "reason" in plan && !plan.singular ? objection(plan) : () => determinantOf(plan);
      },
    }),
  ],
};
