import { type EigResult, eig, tridiagonal } from "@hra/linalg";
import { Random } from "@hra/testing";
import { lapack } from "../lapack.ts";
import { agreement, type Row, type Suite } from "../suite.ts";
import { time } from "../timing.ts";

interface Problem {
  readonly name: string;
  readonly lower: Float64Array;
  readonly diag: Float64Array;
  readonly upper: Float64Array;
}

type Values = Pick<EigResult, "values" | "imag">;

const band = (length: number, entry: (i: number) => number): Float64Array =>
  Float64Array.from({ length }, (_, i) => entry(i));

function symmetricProblems(n: number): Problem[] {
  const random = new Random(7);
  const problem = (name: string, onDiagonal: (i: number) => number, beside: (i: number) => number): Problem => {
    const off = band(n - 1, beside);
    return { name, lower: off, diag: band(n, onDiagonal), upper: off };
  };
  const [uniform, one] = [(): number => random.uniform(-1, 1), (): number => 1];
  return [
    problem("uniform random", uniform, uniform),
    problem("(1, 2, 1)", () => 2, one),
    problem(
      "Hermite, zero diagonal",
      () => 0,
      (i) => Math.sqrt((i + 1) / 2),
    ),
    problem("Wilkinson", (i) => Math.abs(i - (n - 1) / 2), one),
    problem(
      "glued Wilkinson",
      (i) => Math.abs((i % 21) - 10),
      (i) => (i % 21 === 20 ? 1e-9 : 1),
    ),
  ];
}

/** All have facing entries of like size, without which `dgeev` would have no digit to compare. */
function nonsymmetricProblems(n: number): Problem[] {
  const random = new Random(13);
  const uniform = (): number => random.uniform(-1, 1);
  const off = band(n - 1, uniform);
  const rowScale = (i: number): number => (i + 1) * (-1) ** Math.floor((i + 1) / 9);
  return [
    {
      name: "random signs",
      lower: off.map((entry) => entry * Math.sign(uniform())),
      diag: band(n, uniform),
      upper: off,
    },
    { name: "Toeplitz (−1, 2, 1)", lower: band(n - 1, () => -1), diag: band(n, () => 2), upper: band(n - 1, () => 1) },
    {
      name: "Ferreira and Parlett's Test 7",
      lower: band(n - 1, (i) => rowScale(i + 1)),
      diag: band(n, (i) => rowScale(i) * (1 / (i + 1) + 1 / (n - i))),
      upper: band(n - 1, rowScale),
    },
  ];
}

function dsterf({ diag, upper }: Problem): Values {
  const values = diag.slice();
  lapack("dsterf", diag.length, values, upper.slice());
  return { values };
}

function dgeev({ lower, diag, upper }: Problem): Values {
  const n = diag.length;
  const dense = new Float64Array(n * n);
  for (let i = 0; i < n; i++) dense[i * (n + 1)] = diag[i];
  for (let i = 0; i < n - 1; i++) [dense[i * (n + 1) + 1], dense[i * (n + 1) + n]] = [lower[i], upper[i]];
  const [values, imag, unused, work] = [n, n, 1, 100 * n].map((length) => new Float64Array(length));
  lapack("dgeev", "N", "N", n, dense, n, values, imag, unused, 1, unused, 1, work, work.length);
  return { values, imag };
}

/** The largest distance from one of our values to the nearest of theirs, over the largest value. */
function difference(ours: Values, theirs: Values): number {
  let [worst, largest] = [0, 0];
  ours.values.forEach((re, i) => {
    const im = ours.imag?.[i] ?? 0;
    const to = (j: number): number => Math.abs(re - theirs.values[j]) + Math.abs(im - (theirs.imag?.[j] ?? 0));
    worst = Math.max(
      worst,
      theirs.imag ? theirs.values.reduce((least, _, j) => Math.min(least, to(j)), Infinity) : to(i),
    );
    largest = Math.max(largest, Math.hypot(re, im));
  });
  return worst / largest;
}

async function compare(
  problem: Problem,
  method: "auto" | "triple-dqds",
  peer: (problem: Problem) => Values,
  bar: number,
): Promise<Row> {
  const name = `eig (${method}), ${problem.name}, n = ${problem.diag.length}`;
  const ours = await time(() => eig(tridiagonal(problem.lower, problem.diag, problem.upper), { method }));
  const theirs = await time(() => peer(problem));
  const note = agreement(name, difference(ours.result, theirs.result), 1e-9);
  return { problem: name, ours: ours.milliseconds, peer: peer.name, theirs: theirs.milliseconds, bar, note };
}

export const suite: Suite = async function* () {
  for (const problem of nonsymmetricProblems(1500)) yield compare(problem, "triple-dqds", dgeev, 3);
  for (const problem of symmetricProblems(10_000)) yield compare(problem, "auto", dsterf, 1.5);
};
