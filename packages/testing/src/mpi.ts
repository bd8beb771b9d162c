// Runs Node under the real mpiexec, on this machine alone: the ranks talk through shared memory and loopback only.
import { type SpawnSyncReturns, spawnSync } from "node:child_process";

/** An MPI, and how to launch a job of it. */
export interface Launcher {
  readonly name: string;
  readonly command: string;
  readonly flags: readonly string[];
  readonly env: Readonly<Record<string, string>>;
}

/** The two that hra binds, under the names that Debian gives their launchers. */
export const LAUNCHERS: readonly Launcher[] = [
  {
    name: "MPICH",
    command: "mpiexec.mpich",
    flags: ["-hosts", "localhost", "-iface", "lo"],
    env: { UCX_TLS: "self,sm" },
  },
  {
    name: "Open MPI",
    command: "mpiexec.openmpi",
    flags: ["--oversubscribe", "--bind-to", "none"],
    env: {
      OMPI_MCA_btl: "self,vader",
      OMPI_MCA_oob_tcp_if_include: "lo",
      // It would otherwise pause for seconds between the signals that end a failed job.
      OMPI_MCA_odls_base_sigkill_timeout: "0",
      OMPI_ALLOW_RUN_AS_ROOT: "1",
      OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
    },
  },
];

/** A job that is still running after this long has hung. */
const TIME_LIMIT_MILLISECONDS = 100_000;

/** Why this MPI cannot be used, or undefined if it can. With HRA_REQUIRE_MPI=1 it throws that reason instead. */
export function whyMissing({ name, command }: Launcher): string | undefined {
  if (spawnSync(command, ["--version"]).status === 0) return undefined;
  const reason = `${name} is not installed: there is no ${command}`;
  if (process.env.HRA_REQUIRE_MPI === "1") throw new Error(`${reason}, and HRA_REQUIRE_MPI is set`);
  return reason;
}

/** Runs `node ...args` on so many ranks, to the end. Throws if the job hangs. */
export function mpiexec(
  { command, flags, env }: Launcher,
  ranks: number,
  args: readonly string[],
  cwd?: string,
): SpawnSyncReturns<string> {
  const job = spawnSync(command, [...flags, "-n", String(ranks), process.execPath, ...args], {
    cwd,
    env: { ...process.env, ...env },
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
    timeout: TIME_LIMIT_MILLISECONDS,
    maxBuffer: Infinity,
  });
  if (job.error) throw job.error;
  return job;
}
