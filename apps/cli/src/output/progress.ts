import type { ProgressListener } from "@hra/core";

const QUIET_MILLISECONDS = 1000;
const REFRESH_MILLISECONDS = 100;
const BAR_WIDTH = 20;
const CLEAR_LINE = "\r\x1b[K";

/** Runs `work` with a listener that draws a bar on standard error after a second, if that is a terminal. */
export async function withProgressBar<Result>(
  work: (onProgress: ProgressListener | undefined) => Result | Promise<Result>,
): Promise<Result> {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === "dumb") return work(undefined);
  const start = performance.now();
  let next = start + QUIET_MILLISECONDS;
  let isShown = false;
  const onProgress: ProgressListener = ({ stage, fraction }) => {
    const now = performance.now();
    if (now < next) return;
    next = now + REFRESH_MILLISECONDS;
    isShown = true;
    const bar = "█".repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
    const line = `${bar} ${Math.floor(100 * fraction)}%  ${stage}, ${Math.floor((now - start) / 1000)} s`;
    stderr.write(CLEAR_LINE + line.slice(0, (stderr.columns || 80) - 1));
  };
  try {
    return await work(onProgress);
  } finally {
    if (isShown) stderr.write(CLEAR_LINE);
  }
}
