import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { Matrix, toMatrix } from "@hra/core";
import { readMatrix, writeMatrix } from "@hra/io";
import { toDense } from "@hra/linalg";
import { oracle, orthogonalityError, Random, residualError } from "@hra/testing";
import { mpiexec } from "@hra/testing/mpi";
import { eachMpi } from "@hra/testing/vitest";
import { describe, expect, it } from "vitest";
import { COMMAND, workplace } from "./support.ts";

const { folder, hra, json, read, write } = workplace();
const random = new Random(10);
const A = Matrix.tabulate(23, 6, () => random.uniform(-1, 1));
const TRUTH = oracle.singularValues(A.toArray());
write("A.npy", writeMatrix(A, "npy"));
write("short.npy", writeMatrix(toMatrix([[3, 4]]), "npy"));
const spoilt = Buffer.from(writeMatrix(A, "npy"));
spoilt.writeDoubleLE(Number.NaN, spoilt.length - 8);
write("nan.npy", spoilt);

const matrixIn = (name) => toDense(readMatrix(read(name)).matrix);

describe("--threads", () => {
  it.each(["one-sided", "jacobi"])("runs %s", (method) => {
    const result = json("svd", "A.npy", "--threads", "2", "--method", method);
    expect(result.method).toBe(method);
    expect(result.values).toMeetAccuracy(TRUTH, result.accuracy);
  });

  it("says so where the method uses one thread", () => {
    const { status, stderr } = hra("svd", "bidiagonal", "--diag", "1,2", "--upper", "1", "--threads", "2");
    expect([status, stderr]).toEqual([0, expect.stringContaining("ran on one thread")]);
  });

  it("refuses a number that is no count", () => {
    expect(hra("svd", "A.npy", "--threads", "0")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("threads"),
    });
  });
});

it("--mpi says what to install where there is no MPI, and nothing else needs it", () => {
  const env = { ...process.env, HRA_MPI_LIBRARY: "./absent.so" };
  const run = (...args) =>
    spawnSync(process.execPath, [COMMAND, "svd", "A.npy", ...args], { cwd: folder, env, encoding: "utf8" });
  expect(run("--mpi")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/install mpich.*openmpi-bin/),
  });
  expect(run("--threads", "2").status).toBe(0);
});

eachMpi((launcher) => {
  const run = (ranks, ...args) => mpiexec(launcher, ranks, [COMMAND, "svd", ...args, "--mpi"], folder);

  it.each([1, 2, 3])("rank 0 of %i prints the one result", (ranks) => {
    const { status, stdout, stderr } = run(ranks, "A.npy", "--json");
    expect(status, stderr).toBe(0);
    const { method, values, accuracy } = JSON.parse(stdout);
    expect(method).toBe("one-sided");
    expect(values).toMeetAccuracy(TRUTH, accuracy);
  });

  it("the ranks write U together", () => {
    const { stdout } = run(3, "A.npy", "--vectors", "--largest", "4", "--out", "s.npy", "--json");
    const [U, V] = ["s.U.npy", "s.V.npy"].map(matrixIn);
    expect([U.nrows, U.ncols]).toEqual([23, 4]);
    expect(Math.max(orthogonalityError(U), residualError(A.toArray(), JSON.parse(stdout).values, U, V))).toBeLessThan(
      1e-14,
    );
  });

  it("there may be fewer rows than ranks", () => {
    expect(run(3, "short.npy", "--vectors", "--out", "t.npy").status).toBe(0);
    expect(matrixIn("t.npy").data).toBeRelativelyClose([5], 1e-15);
    expect(matrixIn("t.U.npy").data.map(Math.abs)).toBeRelativelyClose([1], 1e-15);
  });

  it.each([
    [["nan.npy", "--vectors", "--out", "lost.npy"], "rank 1: nan.npy: entry [22, 5] is NaN"],
    [["hilbert:5"], "must be a .npy file"],
    [["A.npy", "--vectors"], "--out s.npy"],
    [["A.npy", "--method", "jacobi"], "one-sided, not jacobi"],
    [["A.npy", "--certify"], "--certify does not go with --mpi"],
  ])("%j is refused once, and leaves no file", (args, cause) => {
    const before = readdirSync(folder);
    const { status, stderr } = run(2, ...args);
    expect(status).toBe(2);
    expect(stderr.split(cause), stderr).toHaveLength(2);
    expect(readdirSync(folder)).toEqual(before);
  });

  it("a rank that is killed while writing ends the job, and leaves no file", async () => {
    const before = readdirSync(folder);
    const fault = new URL("scripts/die-while-writing.mjs", import.meta.url).href;
    const args = ["--import", fault, COMMAND, "svd", "A.npy", "--mpi", "--vectors", "--out", "lost.npy"];
    const { status, stdout, stderr } = mpiexec(launcher, 2, args, folder);
    expect(status).toBeGreaterThan(0);
    expect(stdout + stderr).toContain("signal 9");
    await expect.poll(() => readdirSync(folder), { timeout: 20_000 }).toEqual(before);
  });
});
