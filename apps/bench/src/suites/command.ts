import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { Matrix } from "@hra/core";
import { type OutputFormat, readMatrix, writeMatrix } from "@hra/io";
import { agreement, type Row, type Suite } from "../suite.ts";
import { time } from "../timing.ts";

const NCOLS = 100;

/** About how many bytes an entry takes. */
const ENTRY_BYTES = { csv: 19.6, "matrix-market": 19.6, json: 19.6, npy: 8 } satisfies Partial<
  Record<OutputFormat, number>
>;

/** Reading is called linear while ten times the bytes take at most twenty times as long. */
const LINEAR_BAR = 0.5;

async function startUp(): Promise<Row> {
  const command = fileURLToPath(new URL("../../../cli/dist/hra.js", import.meta.url));
  const ours = await time(() => execFileSync(process.execPath, [command, "--version"]));
  const bare = await time(() => execFileSync(process.execPath, ["-e", "0"]));
  return {
    problem: "hra --version",
    ours: ours.milliseconds,
    peer: "1.5 × node -e 0, plus 50 ms",
    theirs: 1.5 * bare.milliseconds + 50,
    bar: 1,
    note: `node -e 0 takes ${bare.milliseconds.toFixed(0)} ms`,
  };
}

/** The milliseconds that reading takes for each megabyte, in a file of about this many. */
async function readingCost(format: keyof typeof ENTRY_BYTES, megabytes: number): Promise<number> {
  const nrows = Math.round((megabytes * 1e6) / ENTRY_BYTES[format] / NCOLS);
  const written = Matrix.tabulate(nrows, NCOLS, (i, j) => Math.sin(1 + i * NCOLS + j));
  const bytes = writeMatrix(written, format);
  const { milliseconds, result } = await time(() => readMatrix(bytes).matrix);
  const isExact = result.type === "dense" && written.data.every((entry, k) => entry === result.rows.data[k]);
  agreement(`reading ${format}`, isExact ? 0 : Infinity, 0);
  return (milliseconds * 1e6) / bytes.length;
}

/** The command's start-up, and that reading takes time linear in the file. */
export const suite: Suite = async function* (): AsyncIterable<Row> {
  yield await startUp();
  for (const format of Object.keys(ENTRY_BYTES) as (keyof typeof ENTRY_BYTES)[]) {
    const small = await readingCost(format, 10);
    const large = await readingCost(format, 100);
    yield {
      problem: `read 100 MB of ${format}`,
      ours: 100 * large,
      peer: "10 × reading 10 MB",
      theirs: 100 * small,
      bar: LINEAR_BAR,
      note: `${(1000 / large).toFixed(0)} MB/s, every entry exact`,
    };
  }
};
