// Plumbing shared by the hra packages. Not for users: it may change in any release.

export { checkCommonOptions, checkSpectrumOptions } from "./arguments.ts";
export { choose, methodsOf } from "./dispatch.ts";
export { denseEntries } from "./routes/dense-entries.ts";
export { keepSubset } from "./subset.ts";
