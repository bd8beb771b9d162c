import { fileURLToPath } from "node:url";

/** The script that the threads run: `worker.js` beside the built module. Threads cannot run the sources. */
export function workerFile(): string {
  const isSource = import.meta.url.endsWith(".ts");
  return fileURLToPath(new URL(isSource ? "../dist/worker.js" : "./worker.js", import.meta.url));
}
