import { type Accuracy, det, gallery, type MatrixInput, solve, svd, toDense } from "@hra/linalg";
import { rightDigits, scientific } from "../output/digits.ts";
import { stylesFor } from "../output/messages.ts";
import { aligned, printLines } from "../output/table.ts";

interface Figure {
  readonly value: number;
  readonly method: string;
  readonly accuracy: Accuracy;
}

interface Showcase {
  readonly title: string;
  /** The command that gives our answer. */
  readonly command: string;
  readonly matrix: MatrixInput;
  /** The textbook method, which is given the matrix's entries. */
  readonly conventional: "householder" | "lu";
  compute(matrix: MatrixInput, options: object): Figure;
}

function smallestSingularValue(matrix: MatrixInput, options: object): Figure {
  const { values, method, accuracy } = svd(matrix, options);
  return { value: values[values.length - 1], method, accuracy };
}

/** Entry (1, 1) of the inverse. */
function firstUnknown(order: number): Showcase["compute"] {
  const b = new Float64Array(order).fill(1, 0, 1);
  return (matrix, options) => {
    const { x, method, accuracy } = solve(matrix, b, options);
    return { value: x[0], method, accuracy };
  };
}

const SHOWCASES: readonly Showcase[] = [
  {
    title: "The smallest singular value of the Hilbert matrix of order 40",
    command: "svd hilbert:40",
    matrix: gallery("hilbert", 40),
    conventional: "householder",
    compute: smallestSingularValue,
  },
  {
    title: "The determinant of the Pascal matrix of order 25, which is exactly 1",
    command: "det pascal:25",
    matrix: gallery("pascal", 25),
    conventional: "lu",
    compute: det,
  },
  {
    title: "The first unknown of H·x = (1, 0, …, 0) for the Hilbert matrix of order 20, which is exactly 400",
    command: "inv hilbert:20",
    matrix: gallery("hilbert", 20),
    conventional: "lu",
    compute: firstUnknown(20),
  },
  {
    title: "The smallest singular value of the Vandermonde matrix on the nodes 1 to 30",
    command: "svd vandermonde:30",
    matrix: gallery("vandermonde", 30),
    conventional: "householder",
    compute: smallestSingularValue,
  },
];

/** `hra demo`. */
export async function runDemo(): Promise<void> {
  const introduction = [
    "Each answer is computed twice, here and in double precision: by hra from the structure of the matrix,",
    "and by the conventional method from its entries.",
  ];
  await printLines(introduction);
  for (const showcase of SHOWCASES) await printLines(["", ...comparison(showcase)]);
  await printLines(["", "Next: hra svd your-matrix.csv, hra gallery, or hra --help"]);
}

function comparison({ title, command, matrix, conventional, compute }: Showcase): string[] {
  const { bold, dim, green, red } = stylesFor(process.stdout);
  const ours = compute(matrix, {});
  const theirs = compute(toDense(matrix), { method: conventional });
  const digits = Math.max(1, rightDigits(ours.accuracy.estimate));
  const theirDigits = Math.min(digits, rightDigits(Math.abs(theirs.value / ours.value - 1)));
  const row = (name: string, { value, method }: Figure, right: number): string[] => [
    "",
    `${name} (${method})`,
    (value < 0 ? "" : " ") + scientific({ value }, digits),
    right === 0 ? "no digit right" : `${right} ${right === 1 ? "digit" : "digits"} right`,
  ];
  const [first, second] = aligned([row("hra", ours, digits), row("conventional", theirs, theirDigits)]);
  return [bold(title), green(first), red(second), dim(`  try: hra ${command}`)];
}
