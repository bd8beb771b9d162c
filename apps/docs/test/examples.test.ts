// Every example of the READMEs and the manual runs against the built packages, and must print what its page shows.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { LAUNCHERS, whyMissing } from "@hra/testing/mpi";
import ts from "typescript";
import { afterAll, describe, expect, test } from "vitest";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
// Under this package's node_modules, an example finds every hra package by its name.
const SCRATCH = mkdtempSync(fileURLToPath(new URL("../node_modules/.examples-", import.meta.url)));
afterAll(() => rmSync(SCRATCH, { recursive: true }));

const within = (folder) => readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}`);
const readmes = [...within("packages"), ...within("apps")].map((folder) => `${folder}/README.md`);
const PAGES = ["README.md", "CONTRIBUTING.md", ...within("docs"), ...readmes].filter(
  (page) => page.endsWith(".md") && existsSync(join(ROOT, page)),
);

function blocksOf(page) {
  const text = readFileSync(join(ROOT, page), "utf8");
  return [...text.matchAll(/^```(\w*)\n(.*?)^```$/gms)].map((match, i) => ({
    language: match[1],
    code: match[2],
    line: text.slice(0, match.index).split("\n").length,
    file: join(SCRATCH, `${page.replace(/\W/g, "-")}-${i}`),
  }));
}

const tidy = (text) => text.replace(/[ \t]+$/gm, "").trim();

/** A line of only "…" stands for any lines that the page leaves out. */
function expectShown(printed, shown) {
  const parts = tidy(shown).split(/^\s*…$\n?/m);
  if (parts.length === 1) return expect(tidy(printed)).toBe(tidy(shown));
  const literal = (part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return expect(tidy(printed)).toMatch(new RegExp(`^${parts.map(literal).join(".*")}$`, "s"));
}

function runModule({ code, file }) {
  const { outputText } = ts.transpileModule(code, { compilerOptions: { module: "esnext", target: "es2022" } });
  writeFileSync(`${file}.mjs`, outputText);
  // An example that starts MPI stays on this machine.
  const env = Object.assign({ ...process.env }, ...LAUNCHERS.map((launcher) => launcher.env));
  return execFileSync(process.execPath, [`${file}.mjs`], { cwd: SCRATCH, env, encoding: "utf8" });
}

/** The sessions of a page share one folder, so that a file which one writes, the next can read. */
function runCommand(page, command) {
  const cwd = join(SCRATCH, page.replace(/\W/g, "-"));
  mkdirSync(cwd, { recursive: true });
  const hra = `#!/bin/sh\nexec "${process.execPath}" "${join(ROOT, "apps/cli/dist/hra.js")}" "$@"\n`;
  writeFileSync(join(SCRATCH, "hra"), hra, { mode: 0o755 });
  const env = { ...process.env, NO_COLOR: "1", PATH: `${SCRATCH}${delimiter}${process.env.PATH}` };
  return spawnSync("sh", ["-c", `exec 2>&1; ${command}`], { cwd, env, encoding: "utf8" }).stdout;
}

const isExample = ({ language }) => language === "ts" || language === "console";

describe.each(PAGES.filter((page) => blocksOf(page).some(isExample)))("%s", (page) => {
  const blocks = blocksOf(page);
  for (const [i, block] of blocks.entries()) {
    if (block.language === "ts") {
      test(`the program at line ${block.line} prints the text below it`, ({ skip }) => {
        if (block.code.includes("withMpi") && LAUNCHERS.every(whyMissing)) skip("MPI is not installed");
        expect(blocks[i + 1]?.language).toBe("text");
        expectShown(runModule(block), blocks[i + 1].code);
      });
    } else if (block.language === "console") {
      test(`the commands at line ${block.line} print what is shown`, () => {
        for (const exchange of block.code.split(/^\$ /m).slice(1)) {
          const [command, ...shown] = exchange.split("\n");
          expectShown(runCommand(page, command), shown.join("\n"));
        }
      });
    }
  }
});

test("every program passes the strict type check", () => {
  const programs = PAGES.flatMap(blocksOf).filter(({ language }) => language === "ts");
  for (const { code, file } of programs) writeFileSync(`${file}.mts`, code);
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
  };
  const program = ts.createProgram(
    programs.map(({ file }) => `${file}.mts`),
    options,
  );
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost(options))).toBe("");
});
