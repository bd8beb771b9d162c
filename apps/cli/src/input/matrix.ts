import { existsSync } from "node:fs";
import { type Description, type GalleryName, gallery, galleryFamilies } from "@hra/structured";
import { type Checked, checkMatrix, expand, type MatrixType } from "@hra/structured/internal";
import { type Flags, flagFor, STRUCTURE_FIELDS, type StructureField } from "../flags.ts";
import { suggest } from "../output/messages.ts";
import { isTypedOut, loadMatrix, loadVector, numberFlag, parseNumber, readOptionsOf, usageError } from "./values.ts";

type Structure = Exclude<MatrixType, "dense">;

/** For each structure: the fields that it needs, and those that it may have. */
const STRUCTURES: Record<Structure, readonly [needed: StructureField[], optional?: StructureField[]]> = {
  bidiagonal: [["diag"], ["upper", "lower"]],
  tridiagonal: [["lower", "diag", "upper"]],
  cauchy: [
    ["x", "y"],
    ["rowScale", "colScale"],
  ],
  vandermonde: [["nodes"], ["cols"]],
  "symmetric-vandermonde": [["a", "n"]],
  "generalized-vandermonde": [["nodes", "exponents"]],
  "bernstein-vandermonde": [["nodes"], ["degree"]],
  "chebyshev-vandermonde": [["nodes"]],
  "cauchy-vandermonde": [["nodes", "y"]],
  tn: [["bd"]],
  "symmetric-rrd": [["X", "d"]],
  rrd: [["X", "d", "Y"]],
  semiseparable: [["diag", "p", "q", "u", "v"]],
};

const GALLERY_SYNTAX = /^([a-z][\w-]+):([^\\/]*)$/i;

/** Each structure with its flags, such as `["vandermonde", "--nodes [--cols]"]`. */
export function structureUsages(): [type: string, flags: string][] {
  return Object.entries(STRUCTURES).map(([type, [needed, optional = []]]) => [
    type,
    [...needed.map(flagFor), ...optional.map((name) => `[${flagFor(name)}]`)].join(" "),
  ]);
}

/** The matrix that the argument of a command names: a structure, a file, standard input, a literal or a gallery matrix. */
export async function resolveMatrix(argument: string, flags: Flags): Promise<Checked> {
  const given = (Object.keys(STRUCTURE_FIELDS) as StructureField[]).filter((name) => flags[name] !== undefined);
  const isData = argument === "-" || existsSync(argument) || isTypedOut(argument);
  if (Object.hasOwn(STRUCTURES, argument) && (given.length > 0 || !isData)) {
    return structuredMatrix(argument as Structure, given, flags);
  }
  if (given.length > 0) {
    const fitting = (Object.keys(STRUCTURES) as Structure[]).filter((type) =>
      STRUCTURES[type].flat().includes(given[0]),
    );
    const best = suggest(argument, fitting) ?? fitting.find((type) => type.startsWith(argument));
    const cause = `${flagFor(given[0])} does not go with ${argument}, but with the structures ${fitting.join(", ")}`;
    throw usageError(best ? `${cause}. Did you mean ${best}?` : cause);
  }
  if (!isData && GALLERY_SYNTAX.test(argument)) return checkMatrix(galleryMatrix(argument));
  if (!isData && /^[\w-]*$/.test(argument)) throw unknownName(argument);
  return loadMatrix("the matrix", argument, readOptionsOf(flags));
}

/** The gallery matrix `name:order`. */
export function galleryMatrix(argument: string): Description {
  const [, name, order] = GALLERY_SYNTAX.exec(argument) ?? [];
  if (name === undefined)
    throw usageError(`a gallery matrix is named with its order, as in hilbert:10, not ${argument}`);
  return gallery(name.toLowerCase() as GalleryName, parseNumber(`the order of ${name}`, order));
}

function unknownName(argument: string): Error {
  const families: string[] = galleryFamilies().map(({ name }) => name);
  if (families.includes(argument)) return usageError(`${argument} needs an order, as in ${argument}:10`);
  const best = suggest(argument, [...families, ...Object.keys(STRUCTURES)]);
  const advice = best ? `Did you mean ${best}${families.includes(best) ? ":10" : ""}?` : "hra gallery lists the names";
  return usageError(`there is no file, gallery matrix or structure "${argument}". ${advice}`);
}

async function structuredMatrix(type: Structure, given: readonly StructureField[], flags: Flags): Promise<Checked> {
  const [needed, optional = []] = STRUCTURES[type];
  const usage = `it takes ${new Map(structureUsages()).get(type)}`;
  const missing = needed.find((name) => !given.includes(name));
  const stray = given.find((name) => !needed.includes(name) && !optional.includes(name));
  if (stray) throw usageError(`${type} has no ${flagFor(stray)}; ${usage}`);
  if (missing) throw usageError(`${type} needs ${flagFor(missing)}; ${usage}`);
  const fields: Record<string, unknown> = { type };
  for (const name of given) fields[name] = await loadField(name, flags);
  return checkMatrix(fields as unknown as Description);
}

async function loadField(name: StructureField, flags: Flags): Promise<unknown> {
  const [kind] = STRUCTURE_FIELDS[name];
  if (kind === "number") return numberFlag(flags, name);
  const source = [flagFor(name), flags[name] as string, readOptionsOf(flags)] as const;
  return kind === "list" ? loadVector(...source) : expand(await loadMatrix(...source)).entries;
}
