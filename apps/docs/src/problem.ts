import { readMatrix } from "@hra/io";
import { type GalleryName, gallery, type MatrixInput } from "@hra/linalg";
import type { Problem } from "./messages.ts";

/** The matrix of a problem, and what the reader skipped in pasted text. */
export function matrixOf({ family, order, text }: Problem): { matrix: MatrixInput; notes: readonly string[] } {
  return family === "" ? readMatrix(text) : { matrix: gallery(family as GalleryName, order), notes: [] };
}
