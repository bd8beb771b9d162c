import type { Matrix } from "@hra/core";
import { checkLimit, invalid, show } from "@hra/core/internal";
import { checkDenseSize, counted, malformed, ONLY_REAL } from "./faults.ts";
import { isEntry } from "./numbers.ts";
import type { Context } from "./options.ts";
import { tabulateByRows } from "./tabulate.ts";
import { hasSignature } from "./text.ts";

export const NPY_SIGNATURE = "\x93NUMPY";

/** The most bytes before the entries: all that version 1 of the format can have. */
export const MAX_NPY_HEADER = 65_545;

type ItemReader = (view: DataView, offset: number, littleEndian: boolean) => number;

const READERS = new Map<string, ItemReader>([
  ["f8", (view, at, little) => view.getFloat64(at, little)],
  ["f4", (view, at, little) => view.getFloat32(at, little)],
  ["f2", (view, at, little) => fromHalf(view.getUint16(at, little))],
  ["i8", (view, at, little) => fromInteger(view.getBigInt64(at, little))],
  ["i4", (view, at, little) => view.getInt32(at, little)],
  ["i2", (view, at, little) => view.getInt16(at, little)],
  ["i1", (view, at) => view.getInt8(at)],
  ["u8", (view, at, little) => fromInteger(view.getBigUint64(at, little))],
  ["u4", (view, at, little) => view.getUint32(at, little)],
  ["u2", (view, at, little) => view.getUint16(at, little)],
  ["u1", (view, at) => view.getUint8(at)],
  ["b1", (view, at) => Math.sign(view.getUint8(at))],
]);

function fromHalf(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction === 0 ? sign * Infinity : Number.NaN;
  return (sign * (exponent === 0 ? 2 * fraction : (1024 + fraction) * 2 ** exponent)) / 2 ** 25;
}

/** Rounding would change the matrix, and with it any small value, behind the back of the accuracy estimate. */
function fromInteger(integer: bigint): number {
  const value = Number(integer);
  if (Number.isSafeInteger(value) || BigInt(value) === integer) return value;
  throw malformed(`the integer ${integer} is not a double; to have it rounded, save A.astype(float)`);
}

/** How a .npy file lays out its entries. A vector is one column, and a scalar is 1×1. */
export interface NpyLayout {
  readonly nrows: number;
  readonly ncols: number;
  readonly byColumns: boolean;
  /** NumPy's name for the type and byte order, such as `<f8`. */
  readonly dtype: string;
  readonly itemSize: number;
  /** Where the entries start. */
  readonly offset: number;
  /** The entry at a byte offset of a view. */
  read(view: DataView, at: number): number;
}

/** Reads the header of NumPy's format, versions 1 to 3, from the first bytes of a file. */
export function parseNpyHeader(bytes: Uint8Array): NpyLayout {
  if (!hasSignature(bytes, NPY_SIGNATURE) || bytes.length < 12) throw malformed("this is not a .npy file");
  const version = bytes[6];
  if (version < 1 || version > 3) throw invalid("the version of the .npy format", version, "1, 2 or 3");
  const start = version === 1 ? 10 : 12;
  const offset = start + (version === 1 ? viewOf(bytes).getUint16(8, true) : viewOf(bytes).getUint32(8, true));
  checkLimit("the length of the .npy header", offset, MAX_NPY_HEADER);
  const dictionary = new TextDecoder().decode(bytes.subarray(start, offset)).replace(/\s/g, "").replaceAll('"', "'");
  if (dictionary.includes("'descr':[")) throw malformed("this is a record array; save a plain array of numbers");
  const dtype = /'descr':'([<>|=]\w+)[^']*'/.exec(dictionary)?.[1];
  const order = /'fortran_order':(True|False)/.exec(dictionary)?.[1];
  const shape = /'shape':\(((?:\d+L?,)*(?:\d+L?)?)\)/.exec(dictionary)?.[1];
  if (!dtype || !order || shape === undefined) throw malformed("the .npy header is damaged; save the array again");

  if (dtype[1] === "c") throw malformed(`the entries are complex, and ${ONLY_REAL}`);
  const reader = READERS.get(dtype.slice(1));
  if (!reader) throw malformed(`the dtype ${show(dtype)} does not fit in doubles; save A.astype(float)`);
  const sizes = shape.match(/\d+/g)?.map(Number) ?? [];
  if (sizes.length > 2) throw invalid("the number of dimensions", sizes.length, "1 or 2; save one slice of the array");
  const [nrows = 1, ncols = 1] = sizes;
  const littleEndian = dtype[0] !== ">";
  const read = (view: DataView, at: number): number => reader(view, at, littleEndian);
  return { nrows, ncols, byColumns: order === "True", dtype, itemSize: Number(dtype[2]), offset, read };
}

/** Throws if a file of this many bytes cannot hold the entries; returns how many bytes follow them. */
export function checkNpyLength({ nrows, ncols, itemSize, offset }: NpyLayout, length: number): number {
  const needed = offset + nrows * ncols * itemSize;
  if (length >= needed) return length - needed;
  throw malformed(`the file is cut short: a ${nrows}×${ncols} array needs ${needed} bytes, and it has ${length}`);
}

/** The error for entry (i, j) of an array. */
export function badNpyEntry(i: number, j: number, value: number): Error {
  return invalid(`entry [${i}, ${j}]`, value, "a finite number");
}

/** Reads a whole .npy file. */
export function parseNpy(bytes: Uint8Array, { finite, notes }: Context): Matrix {
  const layout = parseNpyHeader(bytes);
  const { nrows, ncols, byColumns, itemSize, offset, read } = layout;
  checkDenseSize(nrows, ncols);
  const extra = checkNpyLength(layout, bytes.length);
  if (extra > 0) notes.push(`skipped ${counted(extra, "byte")} after the first array`);
  const view = viewOf(bytes);
  const [down, across] = byColumns ? [1, nrows] : [ncols, 1];
  return tabulateByRows(nrows, ncols, (i, j) => {
    const value = read(view, offset + (i * down + j * across) * itemSize);
    if (!isEntry(value, finite)) throw badNpyEntry(i, j, value);
    return value;
  });
}

/** The header for little-endian doubles stored row by row. The entries start at a multiple of 64 bytes. */
export function npyHeader(shape: readonly number[]): Uint8Array {
  const tuple = shape.length === 1 ? `${shape[0]},` : shape.join(", ");
  const dictionary = `{'descr': '<f8', 'fortran_order': False, 'shape': (${tuple}), }`;
  const length = 64 * Math.ceil((dictionary.length + 11) / 64) - 10;
  const header = `${NPY_SIGNATURE}\x01\x00${String.fromCharCode(length, 0)}${dictionary.padEnd(length - 1)}\n`;
  return Uint8Array.from(header, (character) => character.charCodeAt(0));
}

/** The entries as little-endian doubles, row by row. */
export function npyEntries({ nrows, ncols, data }: Matrix): Uint8Array {
  const bytes = new Uint8Array(8 * data.length);
  const view = viewOf(bytes);
  for (let i = 0; i < nrows; i++) {
    for (let j = 0; j < ncols; j++) view.setFloat64(8 * (i * ncols + j), data[i + j * nrows], true);
  }
  return bytes;
}

/** A view of exactly these bytes. */
export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
