export { barlowCore } from "./barlow/index.ts";
export { householderCore } from "./householder/index.ts";
export { narrowBandCore } from "./narrow-band/index.ts";
export { type Communicator, gatherFromAll } from "./one-sided/communicator.ts";
export { type DistributedOptions, distributedReduction, distributedSvd } from "./one-sided/distributed.ts";
export { runOneSidedSvd } from "./one-sided/index.ts";
export { twoSidedJacobiCore } from "./two-sided/index.ts";
