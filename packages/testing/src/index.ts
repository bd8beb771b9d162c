export * from "./big.ts";
export * from "./cases.ts";
export * from "./errors.ts";
export * as oracle from "./oracle/index.ts";
export * from "./random.ts";
export * from "./results.ts";
export * from "./vectors.ts";
