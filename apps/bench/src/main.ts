// pnpm bench [suite …] [--dry]: times hra beside its peers, and rewrites the tables of docs/performance.md.
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { formatRow, rewriteSection, TABLE_HEAD } from "./report.ts";
import type { Suite } from "./suite.ts";

const PAGE = fileURLToPath(new URL("../../../docs/performance.md", import.meta.url));
const SUITES = readdirSync(new URL("suites", import.meta.url)).map((file) => basename(file, ".ts"));

async function runSuite(name: string, dry: boolean): Promise<void> {
  const { suite }: { suite: Suite } = await import(`./suites/${name}.ts`);
  const lines = [TABLE_HEAD];
  console.log(`\n## ${name}\n\n${TABLE_HEAD}`);
  for await (const row of suite()) {
    lines.push(formatRow(row));
    console.log(lines.at(-1));
  }
  if (dry) return;
  if (!rewriteSection(PAGE, name, lines.join("\n"))) throw new Error(`${PAGE} has no section for the suite ${name}`);
  rewriteSection(
    PAGE,
    "machine",
    `Measured with Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0].model}.`,
  );
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { dry: { type: "boolean", default: false } },
});
const unknown = positionals.find((name) => !SUITES.includes(name));
if (unknown !== undefined) {
  console.error(`There is no suite "${unknown}". The suites are: ${SUITES.join(", ")}.`);
  process.exitCode = 2;
} else if (positionals.length === 1) {
  await runSuite(positionals[0], values.dry);
} else {
  // A process each, so that no suite inherits another's heap or compiled code.
  for (const name of positionals.length > 0 ? positionals : SUITES) {
    execFileSync(process.execPath, [...process.execArgv, process.argv[1], name, ...(values.dry ? ["--dry"] : [])], {
      stdio: "inherit",
    });
  }
}
