import { Random } from "@hra/testing";
import { eachEngine } from "@hra/testing/vitest";
import { expect, it } from "vitest";
import { RotatedBlock, withWorkspace } from "../src/index.ts";

eachEngine(() => {
  it.each([1, 15, 16, 17, 40])("applies a long sequence of rotations in order to vectors of length %i", (nrows) => {
    const random = new Random(nrows);
    const columns = random.rows(5, nrows);
    const result = withWorkspace(RotatedBlock.room(nrows, 5), (workspace) => {
      const block = new RotatedBlock(workspace, nrows, 5);
      for (const [j, column] of columns.entries()) for (const [i, entry] of column.entries()) block.set(i, j, entry);
      for (let k = 0; k < 9000; k++) {
        const [first, second] = random.shuffled([0, 1, 2, 3, 4]);
        const angle = random.uniform(0, 7);
        const [c, s, x, y] = [Math.cos(angle), Math.sin(angle), columns[first], columns[second]];
        block.rotate(first, second, c, s);
        columns[first] = x.map((_, i) => c * x[i] + s * y[i]);
        columns[second] = x.map((_, i) => c * y[i] - s * x[i]);
      }
      return block.columns([4, 0, 2]);
    });
    expect(result.transpose().toArray()).toEqual([columns[4], columns[0], columns[2]]);
  });
});
