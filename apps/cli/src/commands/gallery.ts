import { galleryFamilies } from "@hra/structured";
import type { Flags } from "../flags.ts";
import { galleryMatrix, structureUsages } from "../input/matrix.ts";
import { stylesFor } from "../output/messages.ts";
import { printJson } from "../output/present.ts";
import { aligned, printLines } from "../output/table.ts";

/** `hra gallery`. */
export async function runGallery(argument: string | undefined, { json }: Flags): Promise<void> {
  if (argument !== undefined) return printJson(galleryMatrix(argument));
  const families = galleryFamilies();
  if (json) return printJson({ families });
  const { bold } = stylesFor(process.stdout);
  await printLines([
    bold("Named matrices, as in: hra svd hilbert:100"),
    ...aligned(families.map(({ name, summary }) => ["", name, summary])),
    "",
    bold("Structures from your own numbers, as in: hra svd vandermonde --nodes x.csv"),
    ...aligned(structureUsages().map((usage) => ["", ...usage])),
  ]);
}
