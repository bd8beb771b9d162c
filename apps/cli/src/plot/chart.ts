import { scaleLinear } from "d3-scale";
import { printable } from "../output/messages.ts";

export type Point = readonly [x: number, y: number];

interface Axis {
  readonly label: string;
  /** On a `"log"` axis the coordinates are logarithms to base 10, so they may lie beyond the double range. */
  readonly kind: "linear" | "count" | "log";
}

interface Series {
  readonly label: string;
  readonly points: readonly Point[];
}

/** A scatter plot. */
export interface Chart {
  readonly title: string;
  readonly subtitle: string;
  readonly x: Axis;
  readonly y: Axis;
  /** At most two; there is a legend if the second has points. */
  readonly series: readonly Series[];
  /** A dashed level across the plot. */
  readonly level?: { readonly y: number; readonly label: string };
}

const [WIDTH, HEIGHT] = [720, 480];
const FRAME = { left: 90, right: 690, top: 72, bottom: 420 };
const INSET = 10;
/** Blue and vermilion, which colour-blind readers tell apart too. */
const COLOURS = ["#0072b2", "#d55e00"];
const LONGEST_TITLE = 68;

interface Tick {
  readonly position: number;
  /** SVG markup. */
  readonly label: string;
}

interface Ruler {
  readonly ticks: readonly Tick[];
  position(value: number): number;
}

/** The chart as a standalone SVG document. */
export function drawChart(chart: Chart): string {
  const { left, right, top, bottom } = FRAME;
  const points = chart.series.flatMap((series) => series.points);
  const levels = chart.level ? [chart.level.y] : [];
  const x = rulerFor(
    chart.x,
    points.map((point) => point[0]),
    [left + INSET, right - INSET],
  );
  const y = rulerFor(chart.y, [...points.map((point) => point[1]), ...levels], [bottom - INSET, top + INSET]);
  const title = [...chart.title];
  const shortTitle = title.length > LONGEST_TITLE ? `${title.slice(0, LONGEST_TITLE - 1).join("")}…` : chart.title;
  const radius = points.length <= 60 ? 3.5 : points.length <= 400 ? 2.2 : 1.4;
  const elements = [
    `<title>${escaped(chart.title)}</title>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    text(left, 30, escaped(shortTitle), 'font-size="16" font-weight="bold"'),
    text(left, 54, escaped(chart.subtitle), 'fill="#555"'),
    ...x.ticks.map(({ position }) => line(position, top, position, bottom)),
    ...y.ticks.map(({ position }) => line(left, position, right, position)),
    ...x.ticks.map(({ position, label }) => text(position, bottom + 19, label, 'text-anchor="middle"')),
    ...y.ticks.map(({ position, label }) => text(left - 8, position + 4, label, 'text-anchor="end"')),
    `<rect x="${left}" y="${top}" width="${right - left}" height="${bottom - top}" fill="none" stroke="#888"/>`,
    text((left + right) / 2, HEIGHT - 16, escaped(chart.x.label), 'text-anchor="middle"'),
    text(-(top + bottom) / 2, 22, escaped(chart.y.label), 'text-anchor="middle" transform="rotate(-90)"'),
    ...levelOf(chart, y),
    ...chart.series.map((series, k) => `<g fill="${COLOURS[k]}">${dots(series.points, x, y, radius)}</g>`),
    ...legendOf(chart),
  ];
  const size = `width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}"`;
  const style = 'font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#222"';
  return `<svg xmlns="http://www.w3.org/2000/svg" role="img" ${size} ${style}>\n${elements.join("\n")}\n</svg>\n`;
}

function escaped(content: string): string {
  return printable(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function text(x: number, y: number, markup: string, attributes = ""): string {
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${attributes}>${markup}</text>`;
}

function line(x1: number, y1: number, x2: number, y2: number, attributes = 'stroke="#e4e4e4"'): string {
  return `<path d="M${x1.toFixed(1)} ${y1.toFixed(1)}L${x2.toFixed(1)} ${y2.toFixed(1)}" ${attributes}/>`;
}

/** Points that fall on the same half pixel are drawn once, so a million values make a small file. */
function dots(points: readonly Point[], x: Ruler, y: Ruler, radius: number): string {
  const snap = (position: number): number => Math.round(2 * position) / 2;
  const circles = new Set<string>();
  for (const point of points) {
    circles.add(`<circle cx="${snap(x.position(point[0]))}" cy="${snap(y.position(point[1]))}" r="${radius}"/>`);
  }
  return [...circles].join("");
}

function levelOf({ level }: Chart, y: Ruler): string[] {
  if (!level) return [];
  const position = y.position(level.y);
  return [
    line(FRAME.left, position, FRAME.right, position, 'stroke="#555" stroke-dasharray="5 4"'),
    text(FRAME.left + 8, position - 6, escaped(level.label), 'fill="#555"'),
  ];
}

function legendOf({ series }: Chart): string[] {
  if (!series[1]?.points.length) return [];
  return series.map(({ label }, k) => text(530 + 85 * k, HEIGHT - 16, `● ${escaped(label)}`, `fill="${COLOURS[k]}"`));
}

function rulerFor({ kind }: Axis, values: readonly number[], range: [number, number]): Ruler {
  let low = values.reduce((least, value) => Math.min(least, value), values[0] ?? 0);
  let high = values.reduce((most, value) => Math.max(most, value), low);
  if (kind === "linear") return linearRuler(low, high, range);
  if (kind === "log") [low, high] = [Math.floor(low), Math.ceil(high)];
  const scale = scaleLinear(low === high ? [low - 1, high + 1] : [low, high], range);
  const label = (tick: number): string =>
    kind === "log" ? `10<tspan dy="-6" font-size="10">${withMinus(String(tick))}</tspan>` : String(tick);
  const ticks = scale.ticks(8).filter(Number.isInteger);
  return { position: scale, ticks: ticks.map((tick) => ({ position: scale(tick), label: label(tick) })) };
}

/** Extreme coordinates are measured in a power of ten, so that their span neither overflows nor underflows. */
function linearRuler(low: number, high: number, range: [number, number]): Ruler {
  const magnitude = Math.floor(Math.log10(Math.max(-low, high) || 1));
  const exponent = Math.abs(magnitude) > 3 ? Math.max(-300, magnitude) : 0;
  const unit = 10 ** exponent;
  const margin = low === high ? 1 : 0;
  const scale = scaleLinear([low / unit - margin, high / unit + margin], range).nice();
  const label = (tick: number): string =>
    withMinus(String(Number(tick.toPrecision(12))) + (exponent === 0 || tick === 0 ? "" : `e${exponent}`));
  return {
    position: (value) => scale(value / unit),
    ticks: scale.ticks(7).map((tick) => ({ position: scale(tick), label: label(tick) })),
  };
}

function withMinus(label: string): string {
  return label.replaceAll("-", "−");
}
