import { Arena, type Workspace } from "./arena.ts";

/** Arenas up to this many doubles (32 MiB) are kept for the next call; larger ones go to the garbage collector. */
const KEPT_LENGTH = 4_194_304;
const LEAST_LENGTH = 32_768;

/** The kept arenas, one for each depth of nested calls. */
const kept: Arena[] = [];
let depth = 0;

function arenaFor(length: number): Arena {
  if (length > KEPT_LENGTH || typeof WebAssembly === "undefined") return Arena.create(length);
  if (!kept[depth]?.holds(length))
    kept[depth] = Arena.create(Math.max(LEAST_LENGTH, 2 ** Math.ceil(Math.log2(length))));
  return kept[depth];
}

/**
 * Runs `work` in a workspace with room for `length` doubles. Calls may nest; each level has its own memory.
 * Repeated calls reuse that memory. Throws `TOO_LARGE`, before allocating, past 4 GiB.
 */
export function withWorkspace<Result>(length: number, work: (workspace: Workspace) => Result): Result {
  const arena = arenaFor(length);
  depth++;
  try {
    return arena.scoped(() => work(arena));
  } finally {
    depth--;
  }
}
