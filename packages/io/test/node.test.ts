import "@hra/testing/vitest";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { Matrix } from "@hra/core";
import { afterEach, beforeEach, expect, test } from "vitest";
import { writeMatrix } from "../src/index.ts";
import * as io from "../src/node.ts";
import { npy, rowsOf } from "./support.ts";

let folder: string;
const at = (name: string) => join(folder, name);
beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), "hra-io-"));
});
afterEach(() => fs.rmSync(folder, { recursive: true }));

const refusal = (code: string, text: string) => ({ name: "HraError", code, message: expect.stringContaining(text) });

test("gzip is written by the ending and read by the content, from a file or a stream", async () => {
  io.writeFiles({ [at("x.csv.gz")]: "5\n6\n" });
  const stored = fs.readFileSync(at("x.csv.gz"));
  expect(stored[0]).toBe(0x1f);
  for (const source of [at("x.csv.gz"), Readable.from([stored])]) {
    expect([...(await io.readVectorFile(source)).vector]).toEqual([5, 6]);
  }
});

test("gzip that expands past the limit is refused, although its trailer claims 1 MiB", async () => {
  const member = gzipSync(Buffer.alloc(2 ** 20, "0"));
  fs.writeFileSync(at("large.gz"), Buffer.concat(Array(4000).fill(member)));
  await expect(io.readMatrixFile(at("large.gz"))).rejects.toMatchObject(refusal("TOO_LARGE", "256 MiB"));
});

test("a missing file, a folder, damaged gzip and a .mtx file without its banner are refused by name", async () => {
  fs.writeFileSync(at("cut.gz"), gzipSync("1,2").subarray(0, 12));
  fs.writeFileSync(at("bare.mtx"), "2 2 1\n1 1 5\n");
  const causes = {
    "none.csv": "no such file",
    "": "this is a folder",
    "cut.gz": "the gzip data",
    "bare.mtx": "line 1",
  };
  for (const [name, cause] of Object.entries(causes)) {
    await expect(io.readMatrixFile(at(name))).rejects.toMatchObject(refusal("INVALID_INPUT", `${at(name)}: ${cause}`));
  }
});

test("if one file cannot be written, none is replaced and nothing is left behind", () => {
  fs.writeFileSync(at("a.csv"), "old");
  const work = () => io.writeFiles({ [at("a.csv")]: "new", [at("none/b.csv")]: "new" });
  expect(work).toThrowHra("INVALID_INPUT", "b.csv");
  expect(fs.readFileSync(at("a.csv"), "utf8")).toBe("old");
  expect(fs.readdirSync(folder)).toEqual(["a.csv"]);
});

test("a replaced file keeps its permissions, and a link to it stays a link", () => {
  fs.writeFileSync(at("a.csv"), "old", { mode: 0o600 });
  fs.symlinkSync(at("a.csv"), at("link.csv"));
  io.writeFiles({ [at("link.csv")]: "new" });
  expect(fs.readFileSync(at("a.csv"), "utf8")).toBe("new");
  expect(fs.statSync(at("a.csv")).mode & 0o777).toBe(0o600);
});

test("a range of rows is read from either order", () => {
  fs.writeFileSync(at("c.npy"), npy("|i1", "(3, 2)", [1, 2, 3, 4, 5, 6]));
  fs.writeFileSync(at("f.npy"), npy("|i1", "(3, 2)", [1, 3, 5, 2, 4, 6], "True"));
  for (const path of [at("c.npy"), at("f.npy")]) {
    expect(io.readNpyShape(path)).toEqual({ nrows: 3, ncols: 2 });
    expect(io.readNpyRows(path, 1, 3).toArray().flat()).toEqual([3, 4, 5, 6]);
    expect(io.readNpyRows(path, 3, 3)).toMatchObject({ nrows: 0, ncols: 2 });
    expect(() => io.readNpyRows(path, 2, 4)).toThrowHra("INVALID_INPUT", "end");
  }
});

test("an entry that is not finite is named by its row in the whole array", () => {
  fs.writeFileSync(at("a.npy"), writeMatrix(Float64Array.of(1, 2, Infinity), "npy"));
  expect(io.readNpyRows(at("a.npy"), 0, 2).nrows).toBe(2);
  expect(() => io.readNpyRows(at("a.npy"), 2, 3)).toThrowHra("INVALID_INPUT", "entry [2, 0]");
});

test("ranges of rows written in any order make one file, which appears only when it is committed", () => {
  const block = (start: number, end: number) => Matrix.tabulate(end - start, 300, (i, j) => start + i + j / 512);
  const staged = io.stageFile(at("U.npy"));
  io.createNpyFile(staged.temporary, 1000, 300);
  io.writeNpyRows(staged.temporary, 100, block(100, 1000));
  io.writeNpyRows(staged.temporary, 0, block(0, 100));
  expect(() => io.writeNpyRows(staged.temporary, 999, block(0, 2))).toThrowHra("INVALID_INPUT", "start");
  expect(fs.existsSync(at("U.npy"))).toBe(false);
  staged.commit();
  expect(rowsOf(fs.readFileSync(at("U.npy"))).join()).toBe(block(0, 1000).toArray().join());
  expect(io.readNpyRows(at("U.npy"), 7, 990).data.join()).toBe(block(7, 990).data.join());
});

test("rows are read from a file far larger than a matrix may be", () => {
  io.createNpyFile(at("large.npy"), 2 ** 28, 2);
  io.writeNpyRows(at("large.npy"), 2 ** 28 - 1, new Matrix(1, 2, Float64Array.of(5, 6)));
  expect(
    io
      .readNpyRows(at("large.npy"), 2 ** 28 - 2, 2 ** 28)
      .toArray()
      .flat(),
  ).toEqual([0, 0, 5, 6]);
});
