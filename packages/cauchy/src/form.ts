import { HraError, type Wide, wide } from "@hra/core";
import { checkOptions } from "@hra/core/internal";
import { type Checked, checkMatrix } from "@hra/structured/internal";

/** The scales of a Cauchy matrix, whose entry (i, j) is rowScale[i] · colScale[j] / (x[i] + y[j]). */
export interface CauchyScales {
  /** One factor for each row; all 1 by default. */
  readonly rowScale?: ArrayLike<number>;
  /** One factor for each column; all 1 by default. */
  readonly colScale?: ArrayLike<number>;
}

/** A checked Cauchy matrix. Its scales are wide, as those of a transformed Vandermonde matrix need to be. */
export interface CauchyForm {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly rowScale: readonly Wide[];
  readonly colScale: readonly Wide[];
}

/** The form of a checked description. */
export function formOf({ x, y, rowScale, colScale }: Checked<"cauchy">): CauchyForm {
  const widen = (nodes: Float64Array, scale?: Float64Array): Wide[] =>
    scale ? Array.from(scale, (factor) => wide(factor)) : Array(nodes.length).fill(wide(1));
  return { x, y, rowScale: widen(x, rowScale), colScale: widen(y, colScale) };
}

/** Checks the arguments that give a Cauchy matrix; `scales` may also set the options named in `others`. */
export function checkCauchy(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  scales: CauchyScales,
  others: readonly string[] = [],
): CauchyForm {
  checkOptions(scales, ["rowScale", "colScale", ...others]);
  const { rowScale, colScale } = scales;
  return formOf(checkMatrix({ type: "cauchy", x, y, rowScale, colScale }) as Checked<"cauchy">);
}

/** The order of a square Cauchy matrix. */
export function orderOf({ x, y }: CauchyForm): number {
  if (x.length === y.length) return x.length;
  throw new HraError("INVALID_INPUT", `x has ${x.length} nodes and y has ${y.length}; the matrix must be square`);
}

/** A clause that names two equal nodes, if there are any. */
export function repeatedNodes(name: string, nodes: Float64Array): string | undefined {
  const node = nodes
    .slice()
    .sort()
    .find((value, k, sorted) => value === sorted[k + 1]);
  return node === undefined ? undefined : `${name}[${nodes.indexOf(node)}] equals ${name}[${nodes.lastIndexOf(node)}]`;
}

function zeroScale(name: string, scale: readonly Wide[]): string | undefined {
  const k = scale.findIndex(({ mantissa }) => mantissa === 0);
  return k < 0 ? undefined : `${name}[${k}] is 0`;
}

/** A clause that says why a square Cauchy matrix is singular, if it is. */
export function singularity({ x, y, rowScale, colScale }: CauchyForm): string | undefined {
  return (
    repeatedNodes("x", x) ?? repeatedNodes("y", y) ?? zeroScale("rowScale", rowScale) ?? zeroScale("colScale", colScale)
  );
}

/** Throws `SINGULAR` if there is a cause. */
export function refuseSingular(cause: string | undefined): void {
  if (cause === undefined) return;
  throw new HraError("SINGULAR", `the matrix is singular, as ${cause}; svd gives its rank and its null space`);
}
