import type { KernelFamily } from "./family.ts";

/** Doubles in one page of WebAssembly memory. */
const PAGE = 8192;
const MAX_PAGES = 65536;

/** How the modules declare their memory, in hexadecimal: import "env"."memory", of kind memory. Its flags follow. */
const MEMORY_IMPORT = "03656e76066d656d6f727902";
const SHARED_WITH_MAXIMUM = 3;

/** A WebAssembly memory with room for `length` doubles, or undefined where the host will not give one. */
export function createMemory(length: number, shared: boolean): WebAssembly.Memory | undefined {
  const initial = Math.max(1, Math.ceil(length / PAGE));
  try {
    return new WebAssembly.Memory({ initial, maximum: initial, shared });
  } catch {
    return undefined;
  }
}

/** The most doubles that one memory holds, less a page so that no address wraps around. */
export const MAX_HEAP_LENGTH: number = (MAX_PAGES - 1) * PAGE;

const privateModules = /* @__PURE__ */ new WeakMap<object, WebAssembly.Module>();
const sharedModules = /* @__PURE__ */ new WeakMap<object, WebAssembly.Module>();

function compile({ wasm }: KernelFamily<unknown>, shared: boolean): WebAssembly.Module {
  const bytes = new Uint8Array(wasm.length / 2).map((_, k) => Number.parseInt(wasm.slice(2 * k, 2 * k + 2), 16));
  // The kernels use no atomics, so a build for shared memory would differ in this one byte.
  if (shared) bytes[(wasm.indexOf(MEMORY_IMPORT) + MEMORY_IMPORT.length) / 2] = SHARED_WITH_MAXIMUM;
  return new WebAssembly.Module(bytes);
}

/** A family's SIMD kernels on `memory`, or undefined where the host lacks SIMD or forbids compiling. */
export function instantiate<Kernels>(family: KernelFamily<Kernels>, memory: WebAssembly.Memory): Kernels | undefined {
  const shared = Object.prototype.toString.call(memory.buffer) === "[object SharedArrayBuffer]";
  const modules = shared ? sharedModules : privateModules;
  try {
    const module = modules.get(family) ?? compile(family, shared);
    modules.set(family, module);
    return new WebAssembly.Instance(module, { env: { memory } }).exports as Kernels;
  } catch {
    return undefined;
  }
}
