import { defineConfig } from "tsup";

export default defineConfig({
  entry: ["src/hra.ts"],
  format: "esm",
  target: "node20",
  platform: "node",
  tsconfig: "../../tsconfig.base.json",
  removeNodeProtocol: false,
  // Each command is a chunk of its own, so that --version and --help load none of the numerics.
  splitting: true,
  clean: true,
});
