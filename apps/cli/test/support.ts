import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const COMMAND = fileURLToPath(new URL("../dist/hra.js", import.meta.url));

/** A folder that lasts for one test file, and the built command running in it. */
export function workplace() {
  const folder = mkdtempSync(join(tmpdir(), "hra-cli-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const run = (args: string[], input?: string | Uint8Array) =>
    spawnSync(process.execPath, [COMMAND, ...args], { cwd: folder, input, encoding: "utf8" });
  return {
    folder,
    run,
    hra: (...args: string[]) => run(args),
    json: (...args: string[]) => JSON.parse(run([...args, "--json"]).stdout),
    read: (name: string) => readFileSync(join(folder, name)),
    write: (name: string, content: string | Uint8Array) => writeFileSync(join(folder, name), content),
  };
}
