import { answerProblems } from "./batch-task.ts";
import { helpWithRotations, leadSvd } from "./jacobi.ts";
import { decomposeRows } from "./one-sided.ts";

/** What a worker can be asked to do. */
export const TASKS = { answerProblems, decomposeRows, helpWithRotations, leadSvd };
