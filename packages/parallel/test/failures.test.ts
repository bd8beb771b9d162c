import "@hra/testing/vitest";
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { HraError } from "@hra/core";
import { describe, expect, it, onTestFinished } from "vitest";
import { batchOnThreads, svdOnThreads } from "../src/index.ts";
import { minMatrix, randomMatrix } from "./support.ts";

const LARGE = randomMatrix(900, 900);
const JOBS = {
  "one-sided": (options) => svdOnThreads(LARGE, { method: "one-sided", ...options }),
  jacobi: (options) => svdOnThreads(LARGE, { method: "jacobi", ...options }),
  batch: (options) => batchOnThreads("svd", Array(200).fill(randomMatrix(100, 100)), { method: "jacobi", ...options }),
};

/** The worker threads that start during this test. Asking for a new number of threads makes a new pool. */
function watchWorkers() {
  const workers = [];
  const onWorker = (worker) => workers.push(worker);
  process.on("worker", onWorker);
  onTestFinished(() => void process.off("worker", onWorker));
  return workers;
}

async function expectRecovery() {
  const { matrix, values } = minMatrix(6);
  expect((await svdOnThreads(matrix, { method: "one-sided", threads: 1 })).values).toBeNormwiseClose(values, 1e-14);
}

const isRunning = (worker) => worker.threadId !== -1;

describe.each(Object.entries(JOBS))("a %s job", (_, start) => {
  it("stops all its threads on a signal, and rejects with the reason", async () => {
    const workers = watchWorkers();
    const controller = new AbortController();
    const reason = new Error("enough");
    await expect(
      start({ threads: 2, signal: controller.signal, onProgress: () => controller.abort(reason) }),
    ).rejects.toBe(reason);
    expect(workers).toHaveLength(2);
    await expect.poll(() => workers.some(isRunning), { timeout: 20_000 }).toBe(false);
  });

  it("ends with the cause when a thread is killed", async () => {
    const workers = watchWorkers();
    await expect(start({ threads: 2, onProgress: () => workers[1].terminate() })).rejects.toThrow(
      /a worker thread ended.*code: 1/,
    );
    expect(workers.some(isRunning)).toBe(false);
    await expectRecovery();
  });

  it("ends with what the listener throws", async () => {
    const onProgress = () => {
      throw new RangeError("from the listener");
    };
    await expect(start({ threads: 2, onProgress })).rejects.toThrow("from the listener");
  });

  it("does not start under a signal that has fired", async () => {
    await expect(start({ signal: AbortSignal.abort() })).rejects.toMatchObject({ name: "AbortError" });
  });
});

it("a call that waits for its turn can be aborted, and leaves the running one alone", async () => {
  const [first, second] = [new AbortController(), new AbortController()];
  const running = JOBS.jacobi({ threads: 1, signal: first.signal });
  const waiting = JOBS.jacobi({ threads: 1, signal: second.signal });
  second.abort("second");
  await expect(waiting).rejects.toBe("second");
  first.abort("first");
  await expect(running).rejects.toBe("first");
  await expectRecovery();
});

it.each([
  [30, 4, 29, 2],
  [4, 30, 2, 29],
])("a NaN in one thread's rows of a %i×%i matrix ends the job, and is named", async (m, n, i, j) => {
  const A = randomMatrix(m, n);
  A.set(i, j, Number.NaN);
  const error = await svdOnThreads(A, { method: "one-sided", threads: 3 }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(HraError);
  expect(error).toMatchObject({ code: "INVALID_INPUT", message: expect.stringContaining(`[${i}][${j}] is NaN`) });
});

it.each([
  ["module", 'const { svdOnThreads } = await import("@hra/parallel");'],
  ["commonjs", 'const { svdOnThreads } = require("@hra/parallel");'],
])("idle threads do not keep a %s program alive", (type, load) => {
  // The timer fires only if something else keeps the process alive.
  const script = `${load}
    svdOnThreads([[3, 0], [0, 4], [0, 0]], { method: "one-sided", threads: 2 }).then(({ values }) => {
      console.log(values.join());
      setTimeout(() => console.log("still alive"), 3000).unref();
    });`;
  const cwd = fileURLToPath(new URL("..", import.meta.url));
  const { status, stdout } = spawnSync(process.execPath, [`--input-type=${type}`, "-e", script], {
    cwd,
    encoding: "utf8",
  });
  expect([status, stdout]).toEqual([0, "4,3\n"]);
});
