export * from "./reductions/internal.ts";
