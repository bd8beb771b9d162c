import type { Answer, Problem, Reply, Value } from "./messages.ts";

/** Values by falling size, from their parts. */
export function bySize(real: ArrayLike<number>, imag?: ArrayLike<number>, logs?: ArrayLike<number>): Value[] {
  const values = Array.from(real, (value, i) => ({
    real: value,
    imag: imag?.[i] ?? 0,
    log10: logs ? logs[i] / Math.LN10 : Math.log10(Math.hypot(value, imag?.[i] ?? 0)),
  }));
  return values.sort((a, b) => b.log10 - a.log10 || 0);
}

/** Makes this worker answer each problem that it is sent. */
export function serve(solve: (problem: Problem) => Answer): void {
  const reply = (problem: Problem): Reply => {
    try {
      return solve(problem);
    } catch (error) {
      return { error: error instanceof Error ? error.message : String(error) };
    }
  };
  self.onmessage = ({ data }: MessageEvent<Problem>): void => self.postMessage(reply(data));
}
