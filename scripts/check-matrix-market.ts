// Reads the Matrix Market samples of fast_matrix_market, which live outside the repository, beside SciPy's reader.
// Usage, after a build: tsx scripts/check-matrix-market.ts [FOLDER]
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { readMatrixFile } from "../packages/io/src/node.ts";
import { toDense } from "../packages/structured/src/index.ts";

const folder = process.argv[2] ?? "../shared/matrix-market";
const names = readdirSync(folder).filter((name) => name.endsWith(".mtx"));
assert(names.length > 0, `${folder} has no .mtx file`);

// Debian's SciPy stumbles over blank lines among the comments, so it is given the files without them.
const SCIPY = `
import io, json, sys, scipy.io, scipy.sparse
files = [io.BytesIO(b"".join(line for line in open(path, "rb") if line.strip())) for path in sys.argv[1:]]
matrices = [scipy.sparse.coo_matrix(scipy.io.mmread(file)).toarray() for file in files]
print(json.dumps([None if A.dtype.kind == "c" else A.astype(float).tolist() for A in matrices]))`;

/** SciPy's rows for each file, or null where it is complex. */
const expected: (number[][] | null)[] = JSON.parse(
  execFileSync("/usr/bin/python3", ["-c", SCIPY, ...names.map((name) => join(folder, name))], { encoding: "utf8" }),
);

/** This file contradicts its banner, so there is no right reading of it. */
const NONZERO_SKEW_DIAGONAL = "matrix_coordinate_real_skew-symmetric.mtx";

/** The same rows with every −0 as 0, which a mirrored zero may be in one reader and not in the other. */
function unsigned(rows: number[][]): number[][] {
  return rows.map((row) => row.map((entry) => entry + 0));
}

for (const [k, name] of names.entries()) {
  const path = join(folder, name);
  const rows = expected[k];
  const { status, stderr } = spawnSync(process.execPath, ["apps/cli/dist/hra.js", "svd", path], { encoding: "utf8" });
  if (rows === null || name === NONZERO_SKEW_DIAGONAL) {
    assert.equal(status, 2, `${name} must be refused`);
    assert.match(stderr, rows === null ? /entries are complex/ : /zero diagonal/);
    console.log(`refused  ${name}`);
  } else {
    assert.equal(status, 0, stderr);
    assert.deepEqual(unsigned(toDense((await readMatrixFile(path)).matrix).toArray()), unsigned(rows), name);
    console.log(`read     ${name}`);
  }
}
console.log(`${names.length} passed, 0 failed`);
