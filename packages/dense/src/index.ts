export * from "./reductions/index.ts";
