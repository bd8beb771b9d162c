import { UNIT_ROUNDOFF } from "@hra/core/internal";
import { DOUBLE, doubleTransform, singleSweep } from "../dqds.ts";
import { QdArray, type Solver, type Words } from "../qd-array.ts";
import { type Sweep, sweepWithBestShift } from "../shift.ts";
import { ChaseWindow } from "./chase-window.ts";
import { withFusedSweep } from "./fused-sweep.ts";
import { type DeflationWindow, largestWindow, type WindowStrategy, windowSize } from "./window.ts";

/** A window that deflates this share of its rows is followed by another, with no pass between. */
const RICH_SHARE = 0.4;
/** The window's estimate is an upper bound, so a pass is shifted by this share of it. */
const SHIFT_SHARE = 0.95;
/** The most passes in a row that go without a search for splits, and the most that go without a window. */
const MOST_SKIPS = 8;
/** The paper's p: the sweeps between two windows of Algorithm 5. */
const SWEEPS_BETWEEN_WINDOWS = 16;

/**
 * Algorithm 6 of Nakatsukasa, Aishima and Yamazaki (2012): passes of one shifted sweep and many unshifted ones, fused,
 * with aggressive early deflation between them.
 */
export function aggressiveDeflation(Window: WindowStrategy = ChaseWindow): Solver {
  return {
    ...DOUBLE,
    solve: (block) =>
      withFusedSweep(block, (array, pass) => alternate(array, pass, new Window(largestWindow(array.end)))),
  };
}

/**
 * Where the small values converge at the bottom, the window supplies the next shift for nothing. Where they converge
 * elsewhere it only wastes time, so each of its failures doubles the number of passes that go without it.
 */
function alternate(array: QdArray, pass: Sweep, window: DeflationWindow): Words {
  let pause = 0;
  let idle = 0;
  let unsurveyed = Infinity;
  return array.iterate(() => {
    const { end } = array;
    const size = idle-- > 0 ? 0 : windowSize(array);
    if (size > 0) {
      const estimate = window.deflate(array, size);
      if (array.end - array.start < 2 || end - array.end > RICH_SHARE * size) return;
      const trusted = estimate > 0 && unsurveyed++ < MOST_SKIPS;
      const failed = trusted && pass(SHIFT_SHARE * estimate) < array.end;
      idle = pause = failed || array.end === end ? Math.min(2 * pause + 1, MOST_SKIPS) : 0;
      if (trusted && !failed) return;
    }
    unsurveyed = 0;
    sweepWithBestShift(array, pass);
  });
}

/** Algorithm 5 of the same paper: every sweep has its own shift, so that none can overlap with another. */
export function unfusedAggressiveDeflation(Window: WindowStrategy): Solver {
  return {
    ...DOUBLE,
    solve({ q, e }) {
      const array = new QdArray(q.high.length, { high: q.high }, { high: e.high }, UNIT_ROUNDOFF);
      const sweep = singleSweep(array, doubleTransform);
      const window = new Window(largestWindow(array.end));
      let sweeps = 0;
      return array.iterate(() => {
        const size = ++sweeps % SWEEPS_BETWEEN_WINDOWS === 0 ? windowSize(array) : 0;
        if (size > 0) window.deflate(array, size);
        else sweepWithBestShift(array, sweep);
      });
    },
  };
}
