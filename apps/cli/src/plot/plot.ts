import { type Answer, NOUNS, type Result } from "../output/answer.ts";
import { type Computed, isNegative, logSize, rightDigits } from "../output/digits.ts";
import { numbersOf } from "../output/report.ts";
import { type Chart, drawChart, type Point } from "./chart.ts";

/** Weights that span more powers of ten than this get a logarithmic axis. */
const LINEAR_DECADES = 4;

/** The picture of a spectrum or of a quadrature rule, as an SVG document. */
export function plot(answer: Answer): string {
  const { nodes, imag } = answer.result;
  return drawChart(nodes ? ruleChart(answer, nodes) : imag ? planeChart(answer, imag) : spectrumChart(answer));
}

function decades(number: Computed): number {
  return logSize(number) / Math.LN10;
}

function isDrawable([x, y]: Point): boolean {
  return Number.isFinite(x) && Number.isFinite(y);
}

function subtitleOf({ method, accuracy, low }: Result, omitted: number, reason: string): string {
  const digits = rightDigits(accuracy.estimate, low !== undefined);
  const scope = accuracy.measure === "relative" ? "every value" : "the largest value";
  return [
    `method ${method}`,
    digits === 0 ? "no digit can be trusted" : `${digits} right digits in ${scope}`,
    ...(omitted > 0 ? [`${omitted} not shown, being ${reason}`] : []),
  ].join(" · ");
}

function nameOf({ subject }: Answer): string {
  return subject === "-" ? "standard input" : subject.replace(/\s+/g, " ");
}

function spectrumChart(answer: Answer): Chart {
  const { call, result } = answer;
  const numbers = numbersOf(result);
  const pointsWith = (sign: boolean): Point[] =>
    numbers
      .flatMap((number, i): Point[] => (isNegative(number) === sign ? [[i + 1, decades(number)]] : []))
      .filter(isDrawable);
  const [positive, negative] = [pointsWith(false), pointsWith(true)];
  const largest = [...positive, ...negative].reduce((most, point) => Math.max(most, point[1]), -Infinity);
  const floor = largest + Math.log10(result.accuracy.estimate);
  const hasNoise = result.accuracy.measure === "normwise" && numbers.some((number) => decades(number) < floor);
  return {
    title: `${call === "svd" ? "Singular values" : "Eigenvalues"} of ${nameOf(answer)}`,
    subtitle: subtitleOf(result, numbers.length - positive.length - negative.length, "0"),
    x: { label: "position", kind: "count" },
    y: { label: negative.length > 0 ? "size of the eigenvalue" : NOUNS[call], kind: "log" },
    series: [
      { label: "positive", points: positive },
      { label: "negative", points: negative },
    ],
    level: hasNoise && floor < largest ? { y: floor, label: "no digit is promised below this" } : undefined,
  };
}

function planeChart(answer: Answer, imag: Float64Array): Chart {
  const points = Array.from(answer.result.values ?? [], (real, i): Point => [real, imag[i]]).filter(isDrawable);
  return {
    title: `Eigenvalues of ${nameOf(answer)}`,
    subtitle: subtitleOf(answer.result, imag.length - points.length, "too large"),
    x: { label: "real part", kind: "linear" },
    y: { label: "imaginary part", kind: "linear" },
    series: [{ label: "eigenvalues", points }],
  };
}

function ruleChart(answer: Answer, nodes: Float64Array): Chart {
  const weights = numbersOf(answer.result);
  const sizes = Float64Array.from(weights, decades).sort();
  const isWide = sizes[sizes.length - 1] - sizes[0] > LINEAR_DECADES || weights.some(({ value }) => value === Infinity);
  const points = weights
    .map((weight, i): Point => [nodes[i], isWide ? decades(weight) : weight.value])
    .filter(isDrawable);
  return {
    title: `Rule of ${nodes.length} nodes for the weight ${nameOf(answer)}`,
    subtitle: subtitleOf(answer.result, nodes.length - points.length, "0"),
    x: { label: "node", kind: "linear" },
    y: { label: "weight", kind: isWide ? "log" : "linear" },
    series: [{ label: "weights", points }],
  };
}
