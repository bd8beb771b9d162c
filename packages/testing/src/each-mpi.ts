import { describe, it } from "vitest";
import { LAUNCHERS, type Launcher, whyMissing } from "./mpi.ts";

/** Declares the tests once for each MPI. Where one is missing they are skipped, and the reason is printed. */
export function eachMpi(declare: (launcher: Launcher) => void): void {
  for (const launcher of LAUNCHERS) {
    const reason = whyMissing(launcher);
    describe.skipIf(reason)(`under ${launcher.name}`, () => declare(launcher));
    if (reason === undefined) continue;
    it(`needs ${launcher.name}`, ({ skip }) => {
      process.stderr.write(`Skipping the tests under mpiexec: ${reason}.\n`);
      skip(reason);
    });
  }
}
