import { HraError } from "@hra/core";
import { checkLimit } from "@hra/core/internal";
import { createMemory, instantiate, MAX_HEAP_LENGTH } from "./engine.ts";
import type { KernelFamily } from "./family.ts";

/** The memory that kernels work in. It never moves or grows, so views of `heap` stay valid while it is in use. */
export interface Workspace {
  /** All of the memory. Kernels take places in it as indices. */
  readonly heap: Float64Array;
  /** Reserves `length` zeroed doubles, and returns the index of the first. */
  allocate(length: number): number;
  /** Reserves a copy of `values`, and returns the index of the first. */
  store(values: ArrayLike<number>): number;
  /** The doubles from `index` on, as a view. Copy what must outlive the workspace. */
  view(index: number, length: number): Float64Array;
  /** Runs `work`, then takes back what it reserved. */
  scoped<Result>(work: () => Result): Result;
  /** A family's kernels on this heap: in WebAssembly SIMD where the host has it, else in plain TypeScript. */
  load<Kernels>(family: KernelFamily<Kernels>): Kernels;
}

/** Blocks start on cache lines. */
const ALIGNMENT = 8;
/** Room beyond what was asked for, which pays for aligning a few hundred blocks. */
const SLACK = 4096;

/** A stack of blocks in one memory. */
export class Arena implements Workspace {
  readonly heap: Float64Array;
  readonly memory: WebAssembly.Memory | undefined;
  private readonly loaded = new Map<object, unknown>();
  private top = 0;

  constructor(memory: WebAssembly.Memory | undefined, heap: Float64Array) {
    this.memory = memory;
    this.heap = heap;
  }

  /** An arena for `length` doubles. */
  static create(length: number, shared = false): Arena {
    checkLimit(
      "the number of doubles that this call needs",
      Math.ceil(length),
      MAX_HEAP_LENGTH - SLACK,
      "the kernels' memory holds 4 GiB",
    );
    const room = Math.ceil(length) + SLACK;
    const memory = createMemory(room, shared);
    try {
      return new Arena(
        memory,
        new Float64Array(memory?.buffer ?? new (shared ? SharedArrayBuffer : ArrayBuffer)(8 * room)),
      );
    } catch (cause) {
      throw new HraError("TOO_LARGE", `this call needs ${Math.ceil(room / 131072)} MiB, more than the host gives`, {
        cause,
      });
    }
  }

  holds(length: number): boolean {
    return length + SLACK <= this.heap.length;
  }

  allocate(length: number): number {
    const index = this.top;
    if (index + length > this.heap.length) {
      throw new HraError("TOO_LARGE", `a workspace of ${this.heap.length} doubles has no room for ${length} more`);
    }
    this.top += Math.ceil(length / ALIGNMENT) * ALIGNMENT;
    this.heap.fill(0, index, index + length);
    return index;
  }

  store(values: ArrayLike<number>): number {
    const index = this.allocate(values.length);
    this.heap.set(values, index);
    return index;
  }

  view(index: number, length: number): Float64Array {
    return this.heap.subarray(index, index + length);
  }

  scoped<Result>(work: () => Result): Result {
    const top = this.top;
    try {
      return work();
    } finally {
      this.top = top;
    }
  }

  load<Kernels>(family: KernelFamily<Kernels>): Kernels {
    if (!this.loaded.has(family)) {
      this.loaded.set(family, (this.memory && instantiate(family, this.memory)) ?? family.plain(this.heap));
    }
    return this.loaded.get(family) as Kernels;
  }
}
