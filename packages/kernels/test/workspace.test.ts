import { eachEngine } from "@hra/testing/vitest";
import { expect, test } from "vitest";
import { createSharedWorkspace, joinSharedWorkspace, vectorKernels, withWorkspace } from "../src/index.ts";

const isNative = (kernel) => String(kernel).includes("[native code]");

eachEngine((engine) => {
  test("the kernels are those of the engine", () => {
    expect(withWorkspace(1, (space) => isNative(space.load(vectorKernels).dot))).toBe(engine === "WebAssembly");
  });

  test.each([0, 1, 7, 8, 21])("dot and addMultiple are right at length %i", (n) => {
    withWorkspace(2 * n, (space) => {
      const { dot, addMultiple } = space.load(vectorKernels);
      const x = space.store(Array.from({ length: n }, (_, i) => i + 1));
      const y = space.allocate(n);
      addMultiple(n, 3, x, y);
      expect(dot(n, x, y)).toBe((n * (n + 1) * (2 * n + 1)) / 2);
    });
  });

  test("a nested workspace leaves the outer one's views valid", () => {
    withWorkspace(2, (outer) => {
      const view = outer.view(outer.store([1, 2]), 2);
      withWorkspace(1e6, (inner) => inner.heap.fill(7));
      expect([...view]).toEqual([1, 2]);
    });
  });

  test("both sides of a shared workspace see one heap", () => {
    const { workspace, handle } = createSharedWorkspace(2);
    const x = workspace.store([3, 4]);
    const { dot } = joinSharedWorkspace(handle).load(vectorKernels);
    expect(dot(2, x, x)).toBe(25);
    expect(isNative(dot)).toBe(engine === "WebAssembly");
  });

  test("a workspace past 4 GiB is refused", () => {
    expect(() => withWorkspace(1e9, () => 0)).toThrowHra("TOO_LARGE");
  });
});

test("repeated calls reuse one memory, and get it zeroed, even after a throw", () => {
  const heap = withWorkspace(100, (space) => space.heap.fill(1));
  expect(() => withWorkspace(100, (space) => space.allocate(1e9))).toThrowHra("TOO_LARGE");
  withWorkspace(100, (space) => {
    expect(space.heap).toBe(heap);
    expect([...space.view(space.allocate(3), 3)]).toEqual([0, 0, 0]);
  });
});
