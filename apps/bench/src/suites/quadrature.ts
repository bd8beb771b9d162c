import { execFileSync } from "node:child_process";
import { gauss, type Weight } from "@hra/linalg";
import { agreement, type Row } from "../suite.ts";
import { time } from "../timing.ts";

const N = 10_000;

/** Prints SciPy's best time in milliseconds, then its nodes. A call that takes over a second is not repeated. */
const SCIPY_SCRIPT = `
import json, sys, time, scipy.special
roots, arguments, times = getattr(scipy.special, sys.argv[1]), json.loads(sys.argv[2]), []
while len(times) < 20 and sum(times) < 1:
    start = time.perf_counter()
    nodes, _ = roots(*arguments)
    times.append(time.perf_counter() - start)
print(json.dumps([1000 * min(times), *nodes]))
`;

const PROBLEMS: [name: string, weight: Weight, peer: string, parameters: number[], bar: number][] = [
  ["Legendre", "legendre", "roots_legendre", [], 50],
  ["Jacobi (0.3, 1.7)", { type: "jacobi", alpha: 0.3, beta: 1.7 }, "roots_jacobi", [0.3, 1.7], 50],
  ["Hermite", "hermite", "roots_hermite", [], 1],
];

export async function* suite(): AsyncIterable<Row> {
  for (const [name, weight, peer, parameters, bar] of PROBLEMS) {
    const problem = `${name}, n = 10,000`;
    const { milliseconds, result } = await time(() => gauss(weight, N));
    const output = execFileSync("/usr/bin/python3", ["-c", SCIPY_SCRIPT, peer, JSON.stringify([N, ...parameters])]);
    const [theirs, ...nodes]: number[] = JSON.parse(output.toString());
    const distance = Math.max(...nodes.map((x, i) => Math.abs(x - result.nodes[i]))) / result.nodes[N - 1];
    yield {
      problem,
      ours: milliseconds,
      peer: `SciPy ${peer}`,
      theirs,
      bar,
      note: `nodes ${agreement(problem, distance, 1e-12)}`,
    };
  }
  for (const [name, weight] of PROBLEMS) {
    const small = (await time(() => gauss(weight, 10 * N))).milliseconds;
    const ours = (await time(() => gauss(weight, 100 * N))).milliseconds;
    yield { problem: `${name}, n = 1,000,000`, ours, peer: "15 × our time at n = 100,000", theirs: 15 * small, bar: 1 };
  }
}
