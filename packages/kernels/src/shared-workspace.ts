import { Arena, type Workspace } from "./arena.ts";

/** What one thread posts to another so that both work in the same heap. */
export type SharedHeap = WebAssembly.Memory | SharedArrayBuffer;

/** A workspace for `length` doubles in shared memory, and the handle by which other threads join it. */
export function createSharedWorkspace(length: number): { workspace: Workspace; handle: SharedHeap } {
  const arena = Arena.create(length, true);
  return { workspace: arena, handle: arena.memory ?? (arena.heap.buffer as SharedArrayBuffer) };
}

/** Another thread's workspace. Only its creator reserves blocks; the others are told their places. */
export function joinSharedWorkspace(handle: SharedHeap): Pick<Workspace, "heap" | "view" | "load"> {
  return "buffer" in handle
    ? new Arena(handle, new Float64Array(handle.buffer))
    : new Arena(undefined, new Float64Array(handle));
}
