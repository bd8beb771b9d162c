import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { COMMAND, workplace } from "./support.ts";

const { hra } = workplace();

test("a table that is piped is whole and has no colour", () => {
  const { stdout } = hra("svd", "toeplitz:100");
  expect(stdout.match(/^ *\d+ /gm)).toHaveLength(100);
  expect(stdout).not.toContain("\x1b");
});

test("a closed pipe ends the command quietly", async () => {
  const child = spawn(process.execPath, [COMMAND, "inv", "hilbert:150"]);
  const errors = child.stderr.toArray();
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect(await once(child, "exit")).toEqual([0, null]);
  expect(await errors).toEqual([]);
});

const hasScript = spawnSync("script", ["--version"], { encoding: "utf8" }).stdout?.includes("util-linux");

describe.skipIf(!hasScript)("on a terminal, which the script command of util-linux provides", () => {
  const onTerminal = (line: string, NO_COLOR = "") =>
    spawn("script", ["-qefc", `exec '${process.execPath}' '${COMMAND}' ${line}`, "/dev/null"], {
      env: { ...process.env, TERM: "xterm", NO_COLOR },
    });
  const screenOf = async (line: string, noColor?: string) =>
    Buffer.concat(await onTerminal(line, noColor).stdout.toArray()).toString();

  test("a long table is abridged and styled, unless --all and NO_COLOR say otherwise", async () => {
    expect(await screenOf("svd toeplitz:100")).toContain("\x1b[2m… 76 more rows");
    const plain = await screenOf("svd toeplitz:100 --all", "1");
    expect(plain.match(/^ *\d+ /gm)).toHaveLength(100);
    expect(plain).not.toContain("\x1b");
  });

  test("long work shows its progress, and Ctrl-C stops it", async () => {
    const child = onTerminal("svd toeplitz:100000");
    let screen = "";
    child.stdout.on("data", (chunk) => {
      screen += chunk;
      if (/\d%/.test(String(chunk))) child.stdin.write("\x03");
    });
    child.stdin.on("error", () => {});
    const [status] = await once(child, "exit");
    expect(screen).toMatch(/░ \d+%/);
    expect(status).toBe(130);
  });
});
