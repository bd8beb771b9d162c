// One rank of a job in which rank 1 goes wrong in the way that the argument names.
import { svdOnRanks, withMpi } from "@hra/parallel";

const halfway = (act) => ({ onProgress: ({ fraction }) => fraction > 0.5 && act() });
const ROW = [1, 2, 3, 4];
const FAULTS = {
  nan: [[[1, 2, Number.NaN, 4]]],
  width: [[[1, 2, 3]]],
  vectors: [[ROW], { vectors: true }],
  throw: [[ROW], halfway(() => JSON.parse("not JSON"))],
  exit: [[ROW], halfway(() => process.exit(0))],
  kill: [[ROW], halfway(() => process.kill(process.pid, "SIGKILL"))],
};

await withMpi((world) => svdOnRanks(world, ...(world.rank === 1 ? FAULTS[process.argv[2]] : [[ROW]])));
console.log("finished");
