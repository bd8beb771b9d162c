export * from "./values/index.ts";
export * from "./vectors/index.ts";
