// The steps of a set-up that needs nothing but Node. Plain JavaScript, as it runs before any install.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/**
 * Runs a command in the repository. Standard output is left to the caller's own program.
 * @param {string} command
 * @param {{ quiet: boolean }} options - A quiet command's output is shown only if it fails.
 * @returns {void}
 */
export function run(command, { quiet }) {
  const PATH = `${join(ROOT, "node_modules", ".bin")}${delimiter}${process.env.PATH}`;
  const env = { ...process.env, PATH, TURBO_TELEMETRY_DISABLED: "1" };
  const { status, stdout, stderr } = spawnSync(command, {
    cwd: ROOT,
    env,
    shell: true,
    stdio: quiet ? "pipe" : ["ignore", 2, 2],
  });
  if (status === 0) return;
  process.stderr.write(`${stdout ?? ""}${stderr ?? ""}\nSet-up failed at: ${command}\n`);
  process.exit(status ?? 1);
}

/**
 * @param {string} path - Relative to the repository.
 * @returns {string} The file's text; empty if there is no such file.
 */
function read(path) {
  return existsSync(join(ROOT, path)) ? readFileSync(join(ROOT, path), "utf8") : "";
}

/**
 * Installs the workspace's dependencies, unless they are those of the lock file already.
 * @returns {void}
 */
export function install() {
  // pnpm keeps a copy of the lock file that it last installed.
  if (read("node_modules/.pnpm/lock.yaml") === read("pnpm-lock.yaml")) return;
  const { packageManager } = JSON.parse(read("package.json"));
  run(`npx --yes ${packageManager} install --frozen-lockfile --config.confirmModulesPurge=false`, { quiet: false });
}
