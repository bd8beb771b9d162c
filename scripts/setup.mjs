// Installs and builds whatever is missing or stale.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { install, ROOT, run } from "./steps.mjs";

install();
if (!existsSync(join(ROOT, "apps/cli/dist"))) console.error("Building the packages; the first time takes a minute.");
run("turbo run build", { quiet: true });
