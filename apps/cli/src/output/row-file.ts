import { type ChildProcess, spawn } from "node:child_process";
import type { Matrix } from "@hra/core";
import { createNpyFile, type StagedFile, stageFile, writeNpyRows } from "@hra/io/node";
import type { Communicator } from "@hra/parallel";
import { broadcastText, together } from "@hra/parallel/internal";
import { printNote } from "./messages.ts";

/** A `.npy` file that MPI ranks fill together, and that appears whole or not at all. */
export class RowFile {
  readonly path: string;
  /** Removes the files that it is told of once this process is gone, so that even SIGKILL strands none. */
  private readonly sweeper: ChildProcess;
  /** On rank 0 only. */
  private staged: StagedFile | undefined;
  private holds = "";

  /** Call it before MPI starts, as some networks do not survive a fork. */
  constructor(path: string) {
    this.path = path;
    this.sweeper = spawn("xargs", ["-0", "rm", "-f", "--"], { detached: true, stdio: ["pipe", "ignore", "ignore"] });
    // Without the sweeper only a killed job leaves a hidden file, which is no reason to fail.
    for (const emitter of [this.sweeper, this.sweeper.stdin]) emitter?.on("error", () => {});
    this.sweeper.unref();
  }

  /** Every rank calls it with its own rows. It returns once all have written them. */
  write(world: Communicator, totalRows: number, firstRow: number, rows: Matrix): void {
    together(world, () => {
      if (world.rank !== 0) return;
      this.staged = stageFile(this.path);
      this.sweeper.stdin?.write(`${this.staged.temporary}\0`);
      createNpyFile(this.staged.temporary, totalRows, rows.ncols);
    });
    const temporary = broadcastText(world, 0, this.staged?.temporary ?? "");
    together(world, () => writeNpyRows(temporary, firstRow, rows));
    this.holds = `U, ${totalRows}×${rows.ncols}`;
  }

  /** On rank 0: puts the file in its place. */
  commit(): void {
    this.staged?.commit();
    printNote(`wrote ${this.path}: ${this.holds}`);
  }

  /** Removes what has not been committed. */
  discard(): void {
    this.staged?.discard();
    this.sweeper.stdin?.end();
  }
}
