import { HraError } from "@hra/core";
import { checkChoice, checkLimit, gather, invalid, inverseOrder } from "@hra/core/internal";
import { withWorkspace } from "@hra/kernels";
import { gsCauchy, gsDirectCauchy, quasiCauchy } from "./eliminations.ts";
import { monotoneOrders, type Ordering, pivot } from "./orderings.ts";
import { type Parts, System } from "./system.ts";

/**
 * The O(n²) solvers of Boros, Kailath and Olshevsky (2002): the eliminations of Algorithms 3.3, 2.5 and 2.3, and the
 * explicit inverse (6.1), which has the smallest error but need not leave a small residual.
 */
export type FastMethod = "quasi-cauchy" | "gs-direct-cauchy" | "gs-cauchy" | "explicit-inverse";

/** Which fast solver runs, and how. */
export interface FastOptions {
  /**
   * By default `"quasi-cauchy"`, which gives way to `"explicit-inverse"` where it loses digits, unless `ordering` is
   * set. Those two need O(n) memory; the others store a factor.
   */
  readonly method?: FastMethod;
  /** For an elimination. By default `"monotone"` where the nodes allow it, and otherwise `"rows"`. */
  readonly ordering?: Ordering;
}

/** An elimination, and the order of its nodes. */
export interface Elimination {
  readonly method: Exclude<FastMethod, "explicit-inverse">;
  readonly ordering?: Ordering;
  /** The scales that the rows had before they moved into the right-hand side, if row pivoting is to heed them. */
  readonly rowWeights?: Float64Array;
}

const SOLVERS: Record<Elimination["method"], (system: System) => void> = {
  "quasi-cauchy": quasiCauchy,
  "gs-direct-cauchy": gsDirectCauchy,
  "gs-cauchy": gsCauchy,
};

const MAX_ORDER = 100_000;
const MAX_STORED_ORDER = 10_000;
/** No solver and ordering together keep more vectors than this. */
const VECTORS = 10;

/** Checks the options, and that their solver takes a system of order n. */
export function checkFastOptions({ method = "quasi-cauchy", ordering }: FastOptions, n: number): void {
  checkChoice("method", method, [...Object.keys(SOLVERS), "explicit-inverse"]);
  if (method === "explicit-inverse" && ordering !== undefined)
    throw invalid("ordering", ordering, `absent for method "${method}"`);
  if (ordering !== undefined) checkChoice("ordering", ordering, ["rows", "columns", "gu", "monotone", "none"]);
  checkLimit("the order", n, MAX_ORDER);
  if (method.startsWith("gs-")) checkLimit("the order", n, MAX_STORED_ORDER, 'method "quasi-cauchy" goes further');
}

/** Solves Σ a[j] / (x[i] − y[j]) = f[i] in plain doubles, so the result may have overflowed. */
export function fastSolve(x: Parts, y: Parts, f: Parts, { method, ordering, rowWeights }: Elimination): Parts {
  const n = x[0].length;
  const monotone = (ordering ?? "monotone") === "monotone" && y.length === 1 && monotoneOrders(x[0], y[0]);
  if (monotone) {
    const [rows, columns] = monotone;
    const sorted = [gather(x[0], rows), gather(y[0], columns), gather(f[0], rows)];
    const [a] = fastSolve([sorted[0]], [sorted[1]], [sorted[2]], { method, ordering: "none" });
    return [gather(a, inverseOrder(columns))];
  }
  if (ordering === "monotone") {
    throw new HraError(
      "NOT_APPLICABLE",
      'ordering "monotone" needs all the nodes on one side of all the poles, and these are not; use ordering "rows"',
    );
  }
  return withWorkspace(VECTORS * n + (method === "quasi-cauchy" ? 0 : (n * (n + 1)) / 2), (workspace) => {
    const system = new System(workspace, x, y, f);
    if (ordering !== "none") pivot(system, ordering ?? "rows", rowWeights);
    SOLVERS[method](system);
    return system.solution();
  });
}
