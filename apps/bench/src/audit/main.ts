// pnpm audit:accuracy: compares seeded random problems with the oracle. Options:
//   --count N, --seed S        the problems with seeds S to S + N − 1
//   --call, --type, --method   only this call, matrix type or method
//   --show                     prints each problem, and every verdict
//   --refusals                 lists what `auto` turned down although it has an answer
//   --write                    rewrites the table of docs/accuracy.md
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { HraError } from "@hra/linalg";
import type { TrueNumbers } from "@hra/testing";
import { rewriteSection } from "../report.ts";
import { auditTable, type Entry, sharpShare } from "./tally.ts";
import { withTimeLimit } from "./time-limit.ts";
import { drawTrial, type Options, type Trial } from "./trials.ts";
import { judge, type Verdict } from "./verdict.ts";

const PAGE = fileURLToPath(new URL("../../../../docs/accuracy.md", import.meta.url));
const ORACLE_SECONDS = 10;
const LEAST_SHARP_SHARE = 0.9;
/** Fewer answers than this say too little about the share of sharp estimates. */
const LEAST_SAMPLE = 1000;

const { values: flags } = parseArgs({
  options: {
    count: { type: "string", default: "2000" },
    seed: { type: "string", default: "0" },
    call: { type: "string" },
    type: { type: "string" },
    method: { type: "string" },
    show: { type: "boolean" },
    refusals: { type: "boolean" },
    write: { type: "boolean" },
  },
});

const groups = new Map<string, Entry[]>();
const counts = { problems: 0, faults: 0, beyondOracle: 0 };

function record(seed: number, trial: Trial, options: Options, verdict: Verdict): void {
  const heading = `--seed ${seed}: ${trial.call} of ${trial.type} ${JSON.stringify(options)}`;
  if (verdict.kind === "fault") {
    counts.faults++;
    console.log(`FAULT ${heading} [${verdict.method ?? "threw"}] ${verdict.cause}`);
  } else if (verdict.kind === "answer") {
    const { method, accuracy } = verdict.result;
    const label = `${trial.call} | ${method}${options.precision ? `, ${options.precision}` : ""}`;
    if (!groups.has(label)) groups.set(label, []);
    groups.get(label)?.push({ ...accuracy, error: verdict.error });
    if (flags.show) console.log(heading, method, accuracy, "true error", verdict.error);
  } else if (flags.show || (flags.refusals && Object.keys(options).every((name) => name === "norm"))) {
    if (flags.show || trial.call === "gauss" || trial.truth())
      console.log(`${heading} ${verdict.code}: ${verdict.message}`);
  }
}

function runTrial(seed: number, trial: Trial): void {
  if (flags.show) console.log(JSON.stringify(trial.input));
  let known: { truth?: TrueNumbers } | undefined;
  const truth = (): TrueNumbers | undefined => {
    known ??= { truth: withTimeLimit(ORACLE_SECONDS, trial.truth) };
    return known.truth;
  };
  const variants = trial.variants.filter(({ method = "auto" }) => method === (flags.method ?? method));
  for (const options of variants) record(seed, trial, options, judge(trial, options, truth));
  if (known) counts.problems++;
}

for (let seed = Number(flags.seed); seed < Number(flags.seed) + Number(flags.count); seed++) {
  try {
    runTrial(seed, drawTrial(seed, flags));
  } catch (error) {
    const isTimeout = (error as { code?: string }).code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
    const isUndefined = error instanceof HraError && error.code === "INVALID_INPUT"; // such as a pole of a Cauchy matrix
    if (isTimeout || error instanceof RangeError) counts.beyondOracle++;
    else if (!isUndefined) throw new Error(`the audit broke at --seed ${seed}`, { cause: error });
  }
}

const entries = [...groups.values()].flat();
const sharp = sharpShare(entries);
const summary =
  `${counts.problems} problems and ${entries.length} answers: ${counts.faults} faults, and ` +
  `${(100 * sharp).toFixed(1)}% of the estimates sharp. The oracle gave up on ${counts.beyondOracle} more problems.`;
console.log(`\n${auditTable(groups)}\n\n${summary}`);
if (flags.write) rewriteSection(PAGE, "audit", `${summary}\n\n${auditTable(groups)}`);
if (counts.faults > 0 || (entries.length >= LEAST_SAMPLE && sharp < LEAST_SHARP_SHARE)) process.exitCode = 1;
