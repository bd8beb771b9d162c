export * from "./values/internal.ts";
export * from "./vectors/internal.ts";
