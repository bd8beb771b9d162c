import * as Plot from "@observablehq/plot";
import type { Value } from "./messages.ts";

/** Of more values than this, an even sample is drawn. */
const MOST_POINTS = 600;

function pointsOf(values: readonly Value[]): { rank: number; log10: number }[] {
  const stride = Math.ceil(values.length / MOST_POINTS);
  const points = values.map(({ log10 }, i) => ({ rank: i + 1, log10 }));
  return points.filter(({ log10 }, i) => Number.isFinite(log10) && (i % stride === 0 || i === values.length - 1));
}

const decadeLabel = (decade: number): string => (Number.isInteger(decade) ? `1e${decade}` : "");

/** The sizes of both solvers' values on a log axis. It is linear in the logarithms, as values may leave the double range. */
export function spectrumPlot(ours: readonly Value[], conventional: readonly Value[], width: number): Element {
  const [mine, theirs] = [pointsOf(ours), pointsOf(conventional)];
  const logs = [...mine, ...theirs].map(({ log10 }) => log10);
  const domain =
    logs.length > 0 ? [Math.floor(Math.min(...logs) - 0.01), Math.ceil(Math.max(...logs) + 0.01)] : [-1, 1];
  return Plot.plot({
    width,
    height: 340,
    marginLeft: 58,
    marginTop: 28,
    marginBottom: 40,
    style: { fontSize: "12px" },
    ariaLabel: "The sizes of the values from hra and from ml-matrix, on a logarithmic axis",
    x: {
      label: "values, from the largest",
      tickFormat: (rank: number) => (Number.isInteger(rank) ? `${rank}` : ""),
      inset: 8,
    },
    y: { label: "size", grid: true, domain, tickFormat: decadeLabel },
    marks: [
      Plot.dot(theirs, { x: "rank", y: "log10", symbol: "times", r: 4, stroke: "var(--conventional)", strokeWidth: 1 }),
      Plot.dot(mine, { x: "rank", y: "log10", r: 2.5, fill: "var(--ours)" }),
    ],
  });
}
