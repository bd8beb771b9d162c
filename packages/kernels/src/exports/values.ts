export { COUNT_LANES, qdCountKernels } from "../qd-counts.ts";
export { qdSweepKernels } from "../qd-sweeps.ts";
