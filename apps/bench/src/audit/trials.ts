import * as linalg from "@hra/linalg";
import { methodsOf } from "@hra/linalg/internal";
import { type AnyResult, oracle, Random, type TrueNumbers } from "@hra/testing";
import { drawGaussTrial } from "./gauss-trials.ts";
import { GENERATORS } from "./matrices.ts";
import { drawNumbers, drawOrder, drawStyle } from "./numbers.ts";

export type Options = Record<string, string | number | boolean>;
export type Result = AnyResult &
  Partial<Omit<linalg.SvdResult, "method"> & Omit<linalg.EigResult, "method"> & Omit<linalg.GaussRule, "method">> &
  linalg.Report<string>;

/** One random problem, and the ways in which to ask for its answer. */
export interface Trial {
  readonly call: string;
  /** The type of the matrix or of the weight. */
  readonly type: string;
  /** Everything needed to pose the problem again. */
  readonly input: { readonly matrix?: linalg.Description; readonly [argument: string]: unknown };
  readonly variants: readonly Options[];
  run(options: Options): Result;
  /** Nothing where the problem has no answer, as for the inverse of a singular matrix. */
  truth(): TrueNumbers | undefined;
}

const CALLS = [
  "svd",
  "svd",
  "svd",
  "eig",
  "eig",
  "eig",
  "solve",
  "solve",
  "inv",
  "det",
  "cond",
  "pinv",
  "gauss",
] as const;
/** The types with the most methods are drawn most often. */
const TYPES = [...Object.keys(GENERATORS), "dense", "dense", "bidiagonal", "tridiagonal", "tridiagonal", "cauchy"];

/** What a run of the audit is restricted to. */
export interface Focus {
  readonly call?: string;
  readonly type?: string;
}

function spectrumVariants(random: Random, methods: readonly Options[], count: number): Options[] {
  const subset = { [random.pick(["smallest", "largest"])]: random.integer(0, count) };
  const extras: Options[] = [{ vectors: true }, subset, { ...subset, vectors: true }, { certify: true }];
  const precisions = [{ precision: "high" }, { precision: "mixed" }];
  const named = methods.slice(1).map((method) => ({ ...method, ...random.pick([{}, {}, extras[0], ...extras]) }));
  return [{}, ...extras, ...precisions, ...named];
}

function drawRightSide(random: Random, m: number): number[] {
  const plain = random.vector(m);
  const alternating = plain.map((x, i) => Math.abs(x) * (-1) ** i);
  return random.pick([plain, plain, alternating, plain.map(() => 1), drawNumbers(random, m, drawStyle(random, 0.5))]);
}

/** The problem with this seed. */
export function drawTrial(seed: number, focus: Focus): Trial {
  const random = new Random(seed);
  const [drawnCall, drawnType] = [random.pick(focus.type ? CALLS.slice(0, -1) : CALLS), random.pick(TYPES)];
  const call = (focus.call ?? drawnCall) as (typeof CALLS)[number];
  if (call === "gauss") return drawGaussTrial(random);
  const type = (focus.type ?? drawnType) as linalg.Description["type"];
  const norm = random.pick([1, 2, "inf"] as const);
  const n = Math.max(drawOrder(random), call === "cond" ? 1 : 0);
  const anyShape = n > 0 && ["svd", "solve", "pinv"].includes(call) && random.uniform() < 0.35;
  const order = anyShape ? Math.max(1, n + random.integer(-4, 6)) : n;
  const matrix = GENERATORS[type]({ random, m: order, n, forEig: call === "eig" });
  const { nrows, ncols } = linalg.plan(matrix);
  const methods = call === "pinv" ? [{}] : [{}, ...methodsOf(call).map((method) => ({ method }))];
  const isSingular = (): boolean => nrows === ncols && oracle.rank(matrix) < nrows;
  const b = drawRightSide(random, nrows);
  const trial = (run: Trial["run"], truth: Trial["truth"], variants: Options[] = methods): Trial => ({
    ...{ call, type, input: call === "solve" ? { matrix, b } : { matrix } },
    ...{ variants, run, truth },
  });
  switch (call) {
    case "svd":
      return trial(
        (options) => linalg.svd(matrix, options),
        () => ({ real: oracle.singularValues(matrix) }),
        spectrumVariants(random, methods, Math.min(nrows, ncols)),
      );
    case "eig":
      return trial(
        (options) => linalg.eig(matrix, options),
        () => oracle.eigenvalues(matrix),
        spectrumVariants(random, methods, nrows),
      );
    case "solve":
      return trial(
        (options) => linalg.solve(matrix, b, options),
        () => (isSingular() ? undefined : { real: oracle.solve(matrix, b) }),
      );
    case "inv":
      return trial(
        (options) => linalg.inv(matrix, options),
        () => (isSingular() ? undefined : { real: oracle.inverse(matrix).flat() }),
      );
    case "pinv":
      return trial(
        () => linalg.pinv(matrix, { tolerance: 0 }),
        () => ({ real: oracle.inverse(matrix).flat() }),
      );
    case "det":
      return trial(
        (options) => linalg.det(matrix, options),
        () => ({ real: [oracle.determinant(matrix)] }),
      );
    case "cond":
      return trial(
        (options) => linalg.cond(matrix, options),
        () => ({ real: [oracle.condition(matrix, norm)] }),
        methods.map((method) => ({ ...method, norm })),
      );
  }
}
