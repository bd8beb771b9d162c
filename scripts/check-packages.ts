// Checks the built packages as a user meets them: packed, installed into an empty folder, bundled, and from a git URL.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { buildSync } from "esbuild";
import { publint } from "publint";

const SCRATCH = mkdtempSync(join(tmpdir(), "hra-packages-"));
const FOLDERS = [
  ...readdirSync("packages")
    .filter((name) => name !== "testing")
    .map((name) => `packages/${name}`),
  "apps/cli",
];
const SMALLEST = /5\.7797008628\d*e-151/;
const MAIN_JOB = 'console.log(eig(gallery("hilbert", 100)).values[0]);';

/** The environment without what pnpm passes to its scripts, which would steer npm. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_registry|config_userconfig)|pnpm_)/.test(name)),
);

function run(cwd: string, command: string, ...args: string[]): string {
  return execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
}

function tarballOf(name: string): string {
  return join(SCRATCH, `${name.replace("@hra/", "")}.tgz`);
}

async function packAndLint(folder: string): Promise<string> {
  const { name, exports } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  run(folder, "pnpm", "pack", "--out", tarballOf(name));
  const bytes = new Uint8Array(readFileSync(tarballOf(name)));
  assert.deepEqual((await publint({ pack: { tarball: bytes.buffer } })).messages, [], `publint on ${name}`);
  if (exports) {
    const report = await checkPackage(createPackageFromTarballData(bytes));
    assert.deepEqual(report.types ? report.problems : "no types", [], `are-the-types-wrong on ${name}`);
  }
  return name;
}

function emptyProject(name: string, ...packages: string[]): string {
  const folder = join(SCRATCH, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--loglevel=error", ...packages);
  return folder;
}

/** The Hilbert example from ESM, CommonJS, TypeScript and the command. */
function checkMainJob(project: string, library: string): void {
  const imports = `import { eig, gallery, svd } from "${library}";`;
  const typed = `${imports} ${MAIN_JOB} const rows: number = svd([[1]], { vectors: true }).U.nrows;
    // @ts-expect-error
    const absent = (): number => svd([[1]]).U.nrows;`;
  const required = `const { eig, gallery } = require("${library}"); ${MAIN_JOB}`;
  const files = { "a.mjs": `${imports} ${MAIN_JOB}`, "b.cjs": required, "c.mts": typed, "d.cts": typed };
  for (const [file, text] of Object.entries(files)) writeFileSync(join(project, file), text);
  run(project, resolve("node_modules/.bin/tsc"), "--strict", "--module", "nodenext", "c.mts", "d.cts");
  for (const file of ["a.mjs", "b.cjs", "c.mjs", "d.cjs"]) assert.match(run(project, "node", file), SMALLEST);
  const hra = join(project, "node_modules/.bin/hra");
  assert.match(run(project, hra, "eig", "hilbert:100"), SMALLEST);
  assert.match(
    run(project, hra, "svd", "[3 4 0; 0 0 2; 0 0 0; 0 0 0]", "--threads", "2", "--digits", "3"),
    /5\.00e\+0.*2\.00e\+0/s,
  );
}

function checkBundleSize(project: string, contents: string, limit: number): void {
  const stdin = { contents, resolveDir: project };
  const { outputFiles } = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false });
  const size = gzipSync(outputFiles[0].contents).length / 1000;
  console.log(`${contents}: ${size.toFixed(1)} kB gzipped, of at most ${limit}`);
  assert.ok(size < limit);
}

try {
  const names: string[] = [];
  for (const folder of FOLDERS) names.push(await packAndLint(folder));
  const everything = emptyProject("everything", ...names.map(tarballOf));
  checkMainJob(everything, "@hra/linalg");
  checkBundleSize(everything, 'export { singularValues } from "@hra/bidiagonal"', 15);
  checkBundleSize(everything, 'export * from "@hra/linalg"', 120);

  const small = emptyProject("small", ...["core", "kernels", "bidiagonal"].map(tarballOf));
  assert.equal(run(small, "node", "-p", 'require("@hra/bidiagonal").singularValues([3, 0], [4]).values[0]'), "5\n");

  checkMainJob(emptyProject("git", `git+${pathToFileURL(".").href}`), "hra");
  console.log("The packages install and run.");
} finally {
  rmSync(SCRATCH, { recursive: true });
}
