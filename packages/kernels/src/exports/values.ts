export { type QdSweepKernels, qdSweepKernels } from "../qd-sweeps.ts";
