import { readFileSync } from "node:fs";
import koffi from "koffi";

type Argument = number | string | Float64Array | Int32Array;

let library: ReturnType<typeof koffi.load> | undefined;
const routines = new Map<string, (...args: unknown[]) => unknown>();

/** OpenBLAS reads its settings once, on loading: one thread, and the widest kernels that the processor has. */
function loadOpenBlas(): ReturnType<typeof koffi.load> {
  process.env.OPENBLAS_NUM_THREADS = "1";
  delete process.env.OPENBLAS_L2_SIZE;
  if (readFileSync("/proc/cpuinfo", "utf8").includes("avx512f")) process.env.OPENBLAS_CORETYPE = "SkylakeX";
  try {
    return koffi.load("libopenblas.so.0");
  } catch (cause) {
    throw new Error("the benchmark needs OpenBLAS; on Debian: apt-get install libopenblas0-pthread", { cause });
  }
}

/**
 * Calls a LAPACK routine in this process, and throws unless its INFO, which is appended here, comes back 0.
 * A number is passed as an INTEGER; pass a DOUBLE PRECISION scalar as `Float64Array.of(x)`.
 */
export function lapack(name: string, ...args: Argument[]): void {
  const info = new Int32Array(1);
  const pointers = [...args, info].map((arg) => {
    if (typeof arg === "number") return Int32Array.of(arg);
    return typeof arg === "string" ? Buffer.from(arg) : arg;
  });
  // Fortran passes the length of each string after all other arguments.
  const lengths = args.flatMap((arg) => (typeof arg === "string" ? [arg.length] : []));
  library ??= loadOpenBlas();
  const routine =
    routines.get(name) ??
    library.func(`${name}_`, "void", [...pointers.map(() => "void *"), ...lengths.map(() => "size_t")]);
  routines.set(name, routine);
  routine(...pointers, ...lengths);
  if (info[0] !== 0) throw new Error(`${name} failed with INFO = ${info[0]}`);
}
