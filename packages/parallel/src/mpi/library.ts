// Finds the system's MPI library, and binds the few functions that hra calls.
import { HraError } from "@hra/core";
import type { LibraryHandle } from "koffi";

/** MPI's functions on the world of all ranks. Any error in them ends the job, which is MPI's default. */
export interface MpiLibrary {
  /** `MPI_Init_thread`; returns this process's rank, and the number of ranks. */
  start(): { rank: number; size: number };
  /** `MPI_Allreduce` of doubles, in place. */
  sum(values: Float64Array): void;
  /** `MPI_Finalize`. */
  finalize(): void;
  /** `MPI_Abort`. */
  abort(status: number): void;
}

/** A family of MPI libraries with one binary interface. */
interface Family {
  readonly name: string;
  readonly files: readonly string[];
  readonly debianPackage: string;
  /** The variables that its launchers set. The first holds the number of ranks. */
  readonly variables: readonly string[];
}

const MPICH: Family = {
  name: "MPICH",
  files: ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"],
  debianPackage: "mpich",
  variables: ["PMI_SIZE", "PMI_RANK", "PMI_PORT"],
};

const OPEN_MPI: Family = {
  name: "Open MPI",
  files: ["libmpi.so.40", "libmpi.40.dylib"],
  debianPackage: "openmpi-bin",
  variables: ["OMPI_COMM_WORLD_SIZE", "PMIX_RANK"],
};

/** The constants of mpi.h, and the C type of its handles. */
interface Constants {
  readonly handle: string;
  readonly world: unknown;
  readonly double: unknown;
  readonly sum: unknown;
  readonly inPlace: number;
}

const MPICH_CONSTANTS: Constants = {
  handle: "int",
  world: 0x44000000,
  double: 0x4c00080b,
  sum: 0x58000003,
  inPlace: -1,
};
/** The process has other threads, but they make no MPI call. */
const THREAD_FUNNELED = 1;

/** The family whose launcher started this process, if any did. */
function launcher(): Family | undefined {
  return [OPEN_MPI, MPICH].find(({ variables }) => variables.some((name) => name in process.env));
}

/** The number of ranks that the launcher says it has started. */
export function launchedRanks(): number {
  const family = launcher();
  return Number((family && process.env[family.variables[0]]) ?? 1);
}

/** Loads the file that `HRA_MPI_LIBRARY` names, or else the library that goes with the launcher. */
export async function loadMpi(): Promise<MpiLibrary> {
  const { default: koffi } = await import("koffi").catch((cause: unknown) => {
    throw new HraError("NOT_APPLICABLE", "MPI needs the optional package koffi: npm install koffi", { cause });
  });
  // UCX, which carries the messages of many MPIs, would patch mmap and move the end of the heap while Node's other
  // threads use both, which crashes a rank now and then. It does so for the sake of messages far longer than ours.
  process.env.UCX_MEM_EVENTS ??= "no";
  const launched = launcher();
  const families = launched ? [launched] : [MPICH, OPEN_MPI];
  const named = process.env.HRA_MPI_LIBRARY;
  const files = named ? [named] : families.flatMap((family) => family.files);
  let cause: unknown;
  for (const file of files) {
    try {
      // Open MPI's plug-ins look for its symbols among the global ones.
      return bind(koffi.load(file, { global: true }));
    } catch (error) {
      cause ??= error;
    }
  }
  const choices = families.map(({ name, debianPackage }) => `${name} (apt install ${debianPackage})`).join(" or ");
  const remedy = `install ${choices}, or set HRA_MPI_LIBRARY to the path of the library`;
  throw new HraError("NOT_APPLICABLE", `no MPI library could be loaded from ${files.join(", ")}; ${remedy}`, { cause });
}

/** Open MPI's handles are the addresses of its variables; a library without those has MPICH's, which are integers. */
function constantsOf(library: LibraryHandle): Constants {
  try {
    const [world, double, sum] = ["comm_world", "double", "op_sum"].map((name) => library.symbol(`ompi_mpi_${name}`));
    return { handle: "void *", world, double, sum, inPlace: 1 };
  } catch {
    return MPICH_CONSTANTS;
  }
}

function bind(library: LibraryHandle): MpiLibrary {
  const { handle, world, double, sum, inPlace } = constantsOf(library);
  const init = library.func("MPI_Init_thread", "int", ["void *", "void *", "int", "int *"]);
  const allreduce = library.func("MPI_Allreduce", "int", ["intptr_t", "double *", "int", handle, handle, handle]);
  const finalize = library.func("MPI_Finalize", "int", []);
  const abort = library.func("MPI_Abort", "int", [handle, "int"]);
  const ask = (name: string): number => {
    const answer = new Int32Array(1);
    library.func(name, "int", [handle, "int *"])(world, answer);
    return answer[0];
  };
  return {
    start: () => {
      init(null, null, THREAD_FUNNELED, new Int32Array(1));
      return { rank: ask("MPI_Comm_rank"), size: ask("MPI_Comm_size") };
    },
    sum: (values) => allreduce(inPlace, values, values.length, double, sum, world),
    finalize: () => finalize(),
    abort: (status) => abort(world, status),
  };
}
