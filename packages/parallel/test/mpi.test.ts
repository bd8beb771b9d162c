import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { svd, toDense } from "@hra/linalg";
import { oracle, orthogonalityError, residualError } from "@hra/testing";
import { mpiexec } from "@hra/testing/mpi";
import { eachMpi } from "@hra/testing/vitest";
import { beforeAll, describe, expect, it } from "vitest";
import { svdOnRanks } from "../src/index.ts";
import { randomMatrix } from "./support.ts";

const script = (name) => fileURLToPath(new URL(`scripts/${name}.mjs`, import.meta.url));

/** Uneven splits, fewer rows than ranks, a wide matrix, a singular one, and ranks on very different scales. */
const MATRICES = [
  randomMatrix(37, 12).toArray(),
  randomMatrix(2, 2).toArray(),
  randomMatrix(1, 3).toArray(),
  randomMatrix(5, 8).toArray(),
  Array.from({ length: 7 }, (_, i) => [i, 2 * i, 0, 1]),
  randomMatrix(3, 7, 1e-50).transpose().toArray(),
];

/** For each rank, its report on each matrix. */
function decomposeAll(launcher, ranks) {
  const folder = mkdtempSync(join(tmpdir(), "hra-mpi-"));
  try {
    const { status, stderr } = mpiexec(launcher, ranks, [script("decompose"), JSON.stringify(MATRICES)], folder);
    expect(status, stderr).toBe(0);
    return Array.from({ length: ranks }, (_, rank) =>
      JSON.parse(readFileSync(join(folder, `rank-${rank}.json`), "utf8")),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

eachMpi((launcher) => {
  describe.each([1, 2, 3])("on %i ranks", (ranks) => {
    let reports = [];
    beforeAll(() => {
      reports = decomposeAll(launcher, ranks);
    });

    it("the values are as accurate as claimed, and agree with the sequential ones", () => {
      for (const [k, rows] of MATRICES.entries()) {
        const { values, accuracy } = reports[0][k];
        expect(accuracy.estimate).toBeLessThan(1e-11);
        expect(values).toMeetAccuracy(oracle.singularValues(rows), accuracy);
        expect(values).toMeetAccuracy(svd(rows, { method: "one-sided" }).values, accuracy);
      }
    });

    it("all ranks have the same values and V, and their rows of U fit together", () => {
      for (const [k, rows] of MATRICES.entries()) {
        const { values, V } = reports[0][k];
        for (const report of reports) expect(report[k]).toMatchObject({ values, V });
        const [left, right] = [reports.flatMap((report) => report[k].U), V].map(toDense);
        expect(left.nrows).toBe(rows.length);
        expect(Math.max(orthogonalityError(left), orthogonalityError(right))).toBeLessThan(1e-14);
        expect(residualError(rows, values, left, right)).toBeLessThan(1e-14);
      }
    });

    it("each column takes one all-reduce, after three that set the job up", () => {
      for (const [k, [{ length: n }]] of MATRICES.entries()) {
        const perColumn = Array.from({ length: n }, (_, j) => n - j);
        for (const report of reports) expect(report[k].lengths).toEqual([ranks, 3 * ranks, 2 * ranks, ...perColumn]);
      }
    });

    it("a second run gives the same bits", () => {
      expect(decomposeAll(launcher, ranks)).toEqual(reports);
    });
  });

  it.each([
    ["nan", /rank 1: rows\[0\]\[2\] is NaN/],
    ["width", /the rows of rank 1 have length 3/],
    ["vectors", /rank 1 does not set vectors as/],
    ["throw", /SyntaxError/],
    ["exit", /rank 1 is ending before the others/],
    ["kill", /signal 9/],
  ])("a fault on one rank (%s) ends the job with the cause", (fault, cause) => {
    const { status, stdout, stderr } = mpiexec(launcher, 2, [script("fail"), fault]);
    expect(status).toBeGreaterThan(0);
    expect(stdout + stderr).toMatch(cause);
    expect(stdout).not.toContain("finished");
  });
});

describe("svdOnRanks on a communicator of one", () => {
  const alone = { rank: 0, size: 1, sum: () => {} };

  it("is the sequential method, bit for bit", () => {
    const A = randomMatrix(30, 9);
    expect(svdOnRanks(alone, A, { vectors: true })).toEqual(svd(A, { method: "one-sided", vectors: true }));
  });

  it("refuses bad arguments", () => {
    expect(() => svdOnRanks([[1]], alone)).toThrowHra("INVALID_INPUT", "communicator");
    expect(() => svdOnRanks({ ...alone, rank: 1 }, [[1]])).toThrowHra("INVALID_INPUT", "communicator.rank");
    expect(() => svdOnRanks(alone, [[1]], { smallest: 1 })).toThrowHra("INVALID_INPUT", "unknown option");
  });
});
