// Runs when npm installs hra from a git URL: builds the self-contained bundles that the root package ships.
import { install, run } from "./steps.mjs";

// pnpm runs this too, on every install in the workspace, the one just below included.
if (!process.env.npm_execpath?.includes("pnpm") && !process.env.HRA_PREPARING) {
  process.env.HRA_PREPARING = "1";
  install();
  run("tsx packages/kernels/scripts/compile.ts", { quiet: true });
  run("tsup --config scripts/bundle.config.ts", { quiet: true });
}
