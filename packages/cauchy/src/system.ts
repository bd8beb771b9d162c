import { identityOrder, swap } from "@hra/core/internal";
import type { Workspace } from "@hra/kernels";
import { complexSteps, realSteps, type Steps } from "./steps.ts";

/** A vector by its parts: the real one, and in a complex system the imaginary one. */
export type Parts = readonly Float64Array[];

/**
 * The system Σ a[j] / (x[i] − y[j]) = f[i], laid out in a workspace. The minus is that of Boros, Kailath and
 * Olshevsky. Vectors are known by their places, so that one text of each algorithm serves real and complex nodes.
 */
export class System {
  readonly n: number;
  readonly steps: Steps;
  readonly x: number;
  readonly y: number;
  /** The right-hand side, which a solver overwrites with the solution. */
  readonly a: number;
  /** For each column, where it stood at first. */
  readonly columns: Int32Array;
  /** The heap, and in a complex system its imaginary twin. */
  private readonly planes: Parts;
  private readonly workspace: Workspace;

  constructor(workspace: Workspace, x: Parts, y: Parts, f: Parts) {
    const { heap } = workspace;
    const isComplex = y.length > 1;
    this.n = x[0].length;
    this.workspace = workspace;
    this.planes = isComplex ? [heap, new Float64Array(heap.length)] : [heap];
    this.steps = isComplex ? complexSteps(heap, this.planes[1]) : realSteps(workspace);
    [this.x, this.y, this.a] = [x, y, f].map((parts) => this.store(parts));
    this.columns = identityOrder(this.n);
  }

  /** Reserves a vector of zeros. */
  zeros(length: number): number {
    return this.workspace.allocate(length);
  }

  /** Reserves a vector of n ones. */
  ones(): number {
    return this.store([new Float64Array(this.n).fill(1)]);
  }

  /** Reserves the negative of a vector. */
  negative(place: number): number {
    return this.store(this.planes.map((plane) => plane.subarray(place, place + this.n).map((entry) => -entry)));
  }

  copy(length: number, target: number, source: number): void {
    for (const plane of this.planes) plane.copyWithin(target, source, source + length);
  }

  /** Exchanges entries i and j of a vector. */
  swap(place: number, i: number, j: number): void {
    for (const plane of this.planes) swap(plane, place + i, place + j);
  }

  /** The size of an entry, to within a factor √2. */
  size(place: number): number {
    return this.planes.reduce((sum, plane) => sum + Math.abs(plane[place]), 0);
  }

  /** A copy of the solution, in the first order of the columns. */
  solution(): Float64Array[] {
    return this.planes.map((plane) => {
      const part = new Float64Array(this.n);
      for (let j = 0; j < this.n; j++) part[this.columns[j]] = plane[this.a + j];
      return part;
    });
  }

  /** Reserves a copy of a vector of n entries. */
  store(parts: Parts): number {
    const place = this.zeros(this.n);
    for (const [k, part] of parts.entries()) this.planes[k].set(part, place);
    return place;
  }
}
