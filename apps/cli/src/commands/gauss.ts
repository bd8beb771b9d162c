import { existsSync } from "node:fs";
import { parseJson } from "@hra/io";
import { readJsonFile } from "@hra/io/node";
import { type GaussOptions, gauss, type Weight } from "@hra/linalg";
import type { Flags } from "../flags.ts";
import { loadVector, numberFlag, parseNumber, readOptionsOf, standardInput } from "../input/values.ts";
import { checkOutputFlags, present } from "../output/present.ts";
import { withProgressBar } from "../output/progress.ts";

/** `hra gauss`. */
export async function runGauss(name: string, order: string, flags: Flags): Promise<void> {
  checkOutputFlags(flags);
  const n = parseNumber("the number of nodes", order);
  const weight = { ...(await namedWeight(name)), ...(await parametersOf(flags)) } as Weight;
  const { method, rule, scaled } = flags;
  const interval = flags.interval === undefined ? undefined : [...(await loadVector("--interval", flags.interval, {}))];
  const result = await withProgressBar((onProgress) =>
    gauss(weight, n, { method, rule, interval, scaled, onProgress } as GaussOptions),
  );
  await present({ call: "gauss", subject: name, result }, flags);
}

/** A weight by its name, or as JSON: typed out, in a file or on standard input. */
async function namedWeight(argument: string): Promise<object> {
  if (argument.trimStart().startsWith("{") && !existsSync(argument)) return Object(parseJson(argument));
  if (/^\w+$/.test(argument)) return { type: argument.toLowerCase() };
  return Object(await readJsonFile(argument === "-" ? standardInput() : argument));
}

async function parametersOf(flags: Flags): Promise<object> {
  const parameters: Record<string, number | Float64Array | undefined> = {};
  for (const name of ["alpha", "beta", "lambda", "mu", "mass"] as const) {
    if (flags[name] !== undefined) parameters[name] = numberFlag(flags, name);
  }
  for (const name of ["a", "b"] as const) {
    const list = flags[name];
    if (list !== undefined) parameters[name] = await loadVector(`--${name}`, list, readOptionsOf(flags));
  }
  return parameters;
}
