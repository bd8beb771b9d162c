// Loaded before the command: kills this rank once it has written its rows of U, before the file is complete.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

if ((process.env.OMPI_COMM_WORLD_RANK ?? process.env.PMI_RANK) === "1") {
  fs.fsyncSync = () => process.kill(process.pid, "SIGKILL");
  syncBuiltinESMExports();
}
