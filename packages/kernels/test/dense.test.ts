import { Random } from "@hra/testing";
import { eachEngine } from "@hra/testing/vitest";
import { expect, test } from "vitest";
import {
  jacobiKernels,
  productKernels,
  productScratch,
  reflectorKernels,
  residualKernels,
  withWorkspace,
} from "../src/index.ts";

// Small integers make every sum exact, whatever its order.
const integers = (length: number, seed: number) => new Random(seed).vector(length, -9, 9).map((x) => Math.floor(x) + 0);
const sum = (count: number, term: (k: number) => number) =>
  Array.from({ length: count }, (_, k) => term(k)).reduce((a, b) => a + b, 0);

eachEngine(() => {
  test.each([
    [1, 1, 1],
    [5, 7, 3],
    [67, 6, 259],
    [3, 261, 2],
    [4, 4, 0],
  ])("the product of %i×%i entries and depth %i is right across tiles and blocks", (m, n, k) => {
    const [At, B, C] = [integers(m * k, 1), integers(k * n, 2), integers((m + 1) * n, 3)];
    withWorkspace(120_000, (workspace) => {
      const [a, b, c] = [At, B, C].map((entries) => workspace.store(entries));
      const scratch = workspace.allocate(productScratch(m, n, k));
      const guard = workspace.allocate(64);
      workspace.load(productKernels).addProduct(m, n, k, 2, a, k, 1, b, 1, k, c, m + 1, scratch);
      const expected = C.map((entry, place) => {
        const [i, j] = [place % (m + 1), Math.floor(place / (m + 1))];
        return i === m ? entry : entry + 2 * sum(k, (p) => At[p + i * k] * B[p + j * k]);
      });
      expect([...workspace.view(c, C.length)]).toEqual(expected);
      expect(workspace.view(guard, 64).every((entry) => entry === 0)).toBe(true);
    });
  });

  test.each([1, 2, 9, 16])("products with a vector, and a reflector, are right for %i rows", (m) => {
    const n = 6;
    const [A, u, w] = [integers(m * n, 4), integers(m, 5), integers(n, 6)];
    withWorkspace(1000, (workspace) => {
      const { dotColumns, addColumns, reflect } = workspace.load(reflectorKernels);
      const [a, x, y, dots] = [A, u, w, w].map((entries) => workspace.store(entries));
      dotColumns(m, n, a, m, x, dots);
      expect(workspace.view(dots, n)).toBeRelativelyClose(
        w.map((_, j) => sum(m, (i) => A[i + j * m] * u[i])),
        0,
      );

      const target = workspace.store(u);
      addColumns(m, n, -1, a, m, y, 1, target);
      expect(workspace.view(target, m)).toBeRelativelyClose(
        u.map((entry, i) => entry - sum(n, (j) => A[i + j * m] * w[j])),
        0,
      );

      const v = [1, ...u.slice(1)];
      const weight = (j: number) => sum(m, (i) => A[i + j * m] * v[i]) / 2;
      reflect(m, n, 0.5, x, a, m);
      expect(workspace.view(a, m * n)).toBeRelativelyClose(
        A.map((entry, k) => entry - v[k % m] * weight(Math.floor(k / m))),
        0,
      );
    });
  });

  test.each([0, 3, 8, 21])("mixing two vectors of %i entries also gives a dot product", (n) => {
    const [u, v, w] = [7, 8, 9].map((seed) => integers(n, seed));
    withWorkspace(1000, (workspace) => {
      const [x, y, z] = [u, v, w].map((entries) => workspace.store(entries));
      const { mix, mixAndDot } = workspace.load(jacobiKernels);
      expect(mixAndDot(n, 2, -2, x, y, z)).toBe(sum(n, (i) => (u[i] + 2 * v[i]) * w[i]));
      mix(n, -2, 2, x, y);
      expect(workspace.view(x, n)).toBeRelativelyClose(
        u.map((entry) => 5 * entry),
        0,
      );
      expect(workspace.view(y, n)).toBeRelativelyClose(
        v.map((entry) => 5 * entry),
        0,
      );
    });
  });

  test("a residual keeps the rounding errors of both the product and the sum", () => {
    withWorkspace(100, (workspace) => {
      const near = 1 + 2 ** -30;
      const [x, high, low] = [
        [near, near, near],
        [-1, 2 ** -70, -1],
        [0, 0, 0, 7],
      ].map((v) => workspace.store(v));
      workspace.load(residualKernels).addMultipleExactly(3, near, x, high, low);
      expect([...workspace.view(high, 3)]).toEqual([2 ** -29, 1 + 2 ** -29, 2 ** -29]);
      expect([...workspace.view(low, 4)]).toEqual([2 ** -60, 2 ** -60 + 2 ** -70, 2 ** -60, 7]);
    });
  });
});
