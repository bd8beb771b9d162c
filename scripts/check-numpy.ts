// Sends .npy files both ways between hra and the real NumPy. Usage, after a build: tsx scripts/check-numpy.ts
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseJson, writeMatrix } from "../packages/io/src/index.ts";
import { createNpyFile, readMatrixFile, readNpyRows, writeFiles, writeNpyRows } from "../packages/io/src/node.ts";

const COMMAND = resolve("apps/cli/dist/hra.js");
const folder = mkdtempSync(join(tmpdir(), "hra-numpy-"));

function python(program: string): string {
  return execFileSync("/usr/bin/python3", ["-c", `import json, numpy as np\n${program}`], { cwd: folder }).toString();
}

function hra(...args: string[]): string {
  return execFileSync(process.execPath, [COMMAND, ...args], { cwd: folder, stdio: "pipe" }).toString();
}

/** Saves an array in every dtype, byte order, memory order and version of the format, and lists their entries. */
const SAVE = `
saved = {}
for kind in "f8 f4 f2 i8 i4 i2 i1 u8 u4 u2 u1 b1".split():
    if kind[0] == "f":
        limits = np.finfo(kind)
        entries = [[1 / 3, -0.0, limits.max], [-2.5, limits.tiny, float(limits.tiny) / 4]]
    else:
        entries = [[0, 1, 100], [-7 if kind[0] == "i" else 7, 3, 2 ** (8 * int(kind[1]) - 2)]]
    for endian in "<>":
        for order in "CF":
            for version in (1, 2, 3):
                name = f"{len(saved)}.npy"
                array = np.array(entries, dtype=endian + kind, order=order)
                with open(name, "wb") as file:
                    np.lib.format.write_array(file, array, version=(version, 0))
                saved[name] = array.astype(float).tolist()
np.save("A.npy", np.asfortranarray([[4.0, 1, 2], [1, 5, 3], [2, 3, 9], [7, 0, 1]]))
print(json.dumps(saved))`;

/** What NumPy loads from the files that hra wrote must be, bit for bit, what it saved or what --json printed. */
const LOAD = `
def same(a, b):
    a, b = np.asarray(a, dtype=float), np.asarray(b, dtype=float)
    assert a.shape == b.shape and a.tobytes() == b.tobytes(), (a, b)
for name in json.load(open("names.json")):
    same(np.load("whole-" + name), np.load(name))
    same(np.load("rows-" + name), np.load(name))
result = json.load(open("svd.json"))
s, U, V = np.load("s.npy"), np.load("s.U.npy"), np.load("s.V.npy")
same(s, result["values"]); same(U, result["U"]); same(V, result["V"])
assert np.allclose(U * s @ V.T, np.load("A.npy"), rtol=0, atol=1e-13)
same(np.load("cond.npy"), [np.inf])`;

try {
  const saved = Object.entries(parseJson(python(SAVE)) as Record<string, number[][]>);
  for (const [name, rows] of saved) {
    const path = join(folder, name);
    const { matrix } = await readMatrixFile(path);
    assert(matrix.type === "dense");
    assert.deepEqual(matrix.rows.toArray(), rows, name);
    writeFiles({ [join(folder, `whole-${name}`)]: writeMatrix(matrix.rows, "npy") });
    const byRows = join(folder, `rows-${name}`);
    createNpyFile(byRows, 2, 3);
    for (const i of [1, 0]) writeNpyRows(byRows, i, readNpyRows(path, i, i + 1));
  }
  writeFiles({
    [join(folder, "names.json")]: JSON.stringify(saved.map(([name]) => name)),
    [join(folder, "svd.json")]: hra("svd", "A.npy", "--vectors", "--json", "--out", "s.npy"),
  });
  hra("cond", "[1 1; 0 0]", "--out", "cond.npy");
  python(LOAD);
  console.log(`${saved.length + 2} passed, 0 failed`);
} finally {
  rmSync(folder, { recursive: true });
}
