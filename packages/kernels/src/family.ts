/**
 * A set of kernels in two forms with the same signatures and the same accuracy. A kernel takes numbers only: sizes,
 * scalars, and places in the workspace's heap.
 */
export interface KernelFamily<Kernels> {
  /** The WebAssembly module, in hexadecimal, which gzips better than base64. */
  readonly wasm: string;
  /** The same kernels in plain TypeScript, for where WebAssembly is unavailable. */
  plain(heap: Float64Array): Kernels;
}
