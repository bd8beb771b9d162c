import { once } from "node:events";
import { MessageChannel, type MessagePort } from "node:worker_threads";
import type { Wide } from "@hra/core";
import {
  allocateBlock,
  type Block,
  blockRoom,
  type Heap,
  type JacobiProblem,
  jacobiRoom,
  placeOf,
  Rotator,
  sweepToConvergence,
  withJacobiDelegate,
} from "@hra/dense/internal";
import { createSharedWorkspace, joinSharedWorkspace, type SharedHeap, type Workspace } from "@hra/kernels";
import { type MatrixInput, type SvdOptions, type SvdResult, svd } from "@hra/linalg";
import { restoreMatrices } from "./clones.ts";
import { LEAST_SHARED_ORDER, type Settings } from "./options.ts";
import { withPool } from "./pool.ts";
import { finishRound, planRound, type Round, workOnRound } from "./rounds.ts";

/** The leader's task: a whole call, and a port to each helper. */
interface Lead {
  readonly matrix: MatrixInput;
  readonly options: SvdOptions;
  readonly helpers: readonly MessagePort[];
}

/** What the leader posts to a helper: the memory of the rounds that follow, or one of them. */
type Notice = { readonly heap: SharedHeap } | { readonly round: Round };

type SharedWorkspace = ReturnType<typeof createSharedWorkspace> & { readonly room: number };

/** Kept for the next call: shared memory is freed only once every thread that saw it has collected its garbage. */
let kept: SharedWorkspace | undefined;

/** Runs the front door's `svd` on one thread, the leader. The others help with any Jacobi sweeps that it meets. */
export function svdWithHelpers(matrix: MatrixInput, options: SvdOptions, settings: Settings): Promise<SvdResult> {
  return withPool(settings, async (run) => {
    const channels = Array.from({ length: settings.threads - 1 }, () => new MessageChannel());
    const helpers = channels.map(({ port1 }) => port1);
    const [result] = await Promise.all([
      run("leadSvd", { matrix, options, helpers }, { transfer: helpers, reportsProgress: true }),
      ...channels.map(({ port2 }) => run("helpWithRotations", port2, { transfer: [port2] })),
    ]);
    return restoreMatrices(result);
  });
}

/** On the leader. */
export function leadSvd({ matrix, options, helpers }: Lead): SvdResult {
  const result = withJacobiDelegate(
    (workspace, problem) =>
      helpers.length > 0 && problem.X.ncols >= LEAST_SHARED_ORDER
        ? sweepTogether(helpers, workspace, problem)
        : sweepToConvergence(workspace, problem),
    () => svd(matrix, options),
  );
  for (const helper of helpers) helper.close();
  return result;
}

/** On a helper: joins each round that it hears of, until the leader hangs up. */
export async function helpWithRotations(leader: MessagePort): Promise<void> {
  let workspace: Heap;
  leader.on("message", (notice: Notice) => {
    if ("heap" in notice) workspace = joinSharedWorkspace(notice.heap);
    else workOnRound(notice.round, new Rotator(workspace, notice.round.state));
  });
  await once(leader, "close");
}

/** One-sided Jacobi, on copies of X and V in shared memory. */
function sweepTogether(helpers: readonly MessagePort[], own: Heap, problem: JacobiProblem): Wide[] {
  const { X, V } = problem;
  const announce = (notice: Notice): void => {
    for (const helper of helpers) helper.postMessage(notice);
  };
  const blocks = V ? [X, V] : [X];
  const room = blocks.reduce((sum, { nrows, ncols }) => sum + blockRoom(nrows, ncols), jacobiRoom(X.ncols));
  const { workspace: shared, handle } = sharedWorkspace(room);
  announce({ heap: handle });
  return shared.scoped(() => {
    const copies = blocks.map((block) => duplicate(own, block, shared));
    const moved = { ...problem, X: copies[0], V: copies[1] };
    const values = sweepToConvergence(shared, moved, ({ state, rotator }, pairs, sweep) => {
      const round = planRound(state, pairs, sweep);
      announce({ round });
      workOnRound(round, rotator);
      return finishRound(round);
    });
    for (let k = 0; k < blocks.length; k++) copyBlock(shared, copies[k], own, blocks[k]);
    return values;
  });
}

function sharedWorkspace(room: number): SharedWorkspace {
  if (!kept || kept.room < room) kept = { room, ...createSharedWorkspace(room) };
  return kept;
}

function duplicate(from: Heap, block: Block, to: Workspace): Block {
  const copy = allocateBlock(to, block.nrows, block.ncols);
  copyBlock(from, block, to, copy);
  return copy;
}

function copyBlock(from: Heap, source: Block, to: Heap, target: Block): void {
  for (let j = 0; j < source.ncols; j++) {
    to.heap.set(from.view(placeOf(source, 0, j), source.nrows), placeOf(target, 0, j));
  }
}
