#!/usr/bin/env node
import { exitStatusOf } from "./failure.ts";
import { buildProgram } from "./program.ts";

// A reader that has seen enough, such as `head`, closes the pipe; that is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") process.stderr.write(`hra: cannot write the output: ${error.message}\n`);
  process.exit(error.code === "EPIPE" ? 0 : 1);
});
process.stderr.on("error", () => {});

// SIGINT has no listener on purpose: the solvers are synchronous, so only the default action stops them at once.
try {
  await buildProgram().parseAsync();
} catch (error) {
  process.exitCode = await exitStatusOf(error);
}
