export { COUNT_LANES, type QdCountKernels, qdCountKernels } from "../qd-counts.ts";
export { type QdSweepKernels, qdSweepKernels } from "../qd-sweeps.ts";
