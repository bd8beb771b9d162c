// Runs when npm installs hra from a git URL: builds the self-contained bundles that the root package ships.

// pnpm runs this too, on every install in the workspace, the one that the set-up below starts included.
if (!process.env.npm_execpath?.includes("pnpm") && !process.env.HRA_PREPARING) {
  process.env.HRA_PREPARING = "1";
  const { run } = await import("./setup.mjs");
  run("tsup --config scripts/bundle.config.ts", { quiet: true });
}
