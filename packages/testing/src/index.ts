export * from "./big.ts";
export * from "./errors.ts";
export * from "./random.ts";
export * from "./vectors.ts";
