import type { Accuracy, Values } from "@hra/core";
import { checkChoice, checkFlag, checkLimit, checkOptions, EPSILON, invalid } from "@hra/core/internal";
import { type Bands, checkBands } from "../bands.ts";
import { aggressiveDeflation, unfusedAggressiveDeflation } from "./deflation/aggressive-deflation.ts";
import { ChaseWindow } from "./deflation/chase-window.ts";
import { SpikeWindow } from "./deflation/spike-window.ts";
import { dqds } from "./dqds.ts";
import type { Solver } from "./qd-array.ts";
import { spectrumOf } from "./spectrum.ts";

/** The options of {@link singularValues}. The defaults are the fastest choices; all are about equally accurate. */
export interface SingularValueOptions {
  /** `"aggressive-deflation"`, the default, or plain `"dqds"`. */
  readonly method?: "aggressive-deflation" | "dqds";
  /** For aggressive deflation: 2, the default, for Aggdef(2), or 1 for Aggdef(1). */
  readonly strategy?: 1 | 2;
  /**
   * For aggressive deflation: true, the default, shifts one sweep in many and runs them in one pass (the paper's
   * Algorithm 6); false shifts every sweep (Algorithm 5).
   */
  readonly fused?: boolean;
}

/** The largest order for which all values are computed: by the default method, and by the slower variants. */
const MAX_ORDER = 1_000_000;
const MAX_ORDER_OF_VARIANTS = 200_000;

/** The accuracy of the values of a matrix of order n, from arithmetic in which 1 + epsilon follows 1. */
export function relativeAccuracy(n: number, epsilon: number = EPSILON): Accuracy {
  return { measure: "relative", estimate: 4 * n * epsilon };
}

/** {@link checkBands} for the calls that compute every value. */
export function checkForAllValues(diag: ArrayLike<number>, upper: ArrayLike<number>, limit: number = MAX_ORDER): Bands {
  return checkBands(diag, upper, limit, "ask for the smallest or the largest few values, in double precision");
}

function solverFor(options: SingularValueOptions): Solver {
  checkOptions(options, ["method", "strategy", "fused"]);
  const { method = "aggressive-deflation", strategy, fused } = options;
  if (checkChoice("method", method, ["aggressive-deflation", "dqds"]) === "dqds") {
    if (strategy === undefined && fused === undefined) return dqds();
    throw invalid("method", method, '"aggressive-deflation" where strategy or fused is set');
  }
  const Window = checkChoice("strategy", strategy ?? 2, [1, 2]) === 1 ? SpikeWindow : ChaseWindow;
  return checkFlag("fused", fused ?? true) ? aggressiveDeflation(Window) : unfusedAggressiveDeflation(Window);
}

/**
 * All singular values of the bidiagonal matrix with these two bands, descending. Upper or lower makes no difference.
 *
 * Every value has a relative error below 4n·ε, whatever the entries, and a zero value is exactly 0; values outside the
 * range of doubles come with `logValues`. O(n²) time at most and O(n) memory, for n up to 1,000,000, or 200,000
 * with other options than the defaults.
 *
 * Fernando and Parlett (1994), Algorithm 5, with the aggressive early deflation of Nakatsukasa, Aishima and Yamazaki
 * (2012), Algorithms 1 and 4 to 6, and the d-deflation of Li, Gu and Parlett (2014).
 */
export function singularValues(
  diag: ArrayLike<number>,
  upper: ArrayLike<number>,
  options: SingularValueOptions = {},
): Values {
  const solver = solverFor(options);
  const bands = checkForAllValues(diag, upper);
  if (options.method === "dqds" || options.strategy === 1 || options.fused === false) {
    checkLimit("the length of diag", bands.diag.length, MAX_ORDER_OF_VARIANTS, "the default method takes 1,000,000");
  }
  return { ...spectrumOf(bands, solver), accuracy: relativeAccuracy(bands.diag.length) };
}
