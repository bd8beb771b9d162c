export type { Bands } from "./bands.ts";
export * from "./values/internal.ts";
export * from "./vectors/internal.ts";
