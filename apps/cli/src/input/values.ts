// Numbers, lists and matrices as they are given on the command line: typed out, in a file, or on standard input.
import { existsSync } from "node:fs";
import { HraError } from "@hra/core";
import { invalid } from "@hra/core/internal";
import { type MatrixReading, type ReadOptions, readMatrix, readVector, type VectorReading } from "@hra/io";
import { type FileSource, readMatrixFile, readVectorFile } from "@hra/io/node";
import { type Flags, flagFor } from "../flags.ts";
import { printNote } from "../output/messages.ts";

type TextFlag = { [Name in keyof Flags]-?: Flags[Name] extends string | undefined ? Name : never }[keyof Flags];

interface Reader<Reading> {
  text(text: string, options: ReadOptions): Reading;
  file(source: FileSource, options: ReadOptions): Promise<Reading>;
}

const MATRIX: Reader<MatrixReading> = { text: readMatrix, file: readMatrixFile };
const VECTOR: Reader<VectorReading> = { text: readVector, file: readVectorFile };

const BRACKETED = /^\s*(?:\w+ *= *)?(?:[\w.]*array\()?[[{]/;
const BARE_NUMBERS = /^\s*[-+−]?\.?\d[-+−\d\s.,;/ed]*$/i;

const DELIMITER_NAMES: Record<string, string> = {
  ",": "comma",
  ";": "semicolon",
  "\t": "tab",
  "\\t": "tab",
  "|": "pipe",
  " ": "space",
};
const DECIMAL_NAMES: Record<string, string> = { ".": "point", ",": "comma" };

let isStandardInputTaken = false;

/** The error for a command line that makes no sense. */
export function usageError(message: string): HraError {
  return new HraError("INVALID_INPUT", message);
}

/** The number in an argument, which may be a fraction such as 1/3. */
export function parseNumber(name: string, text: string): number {
  try {
    const { vector } = readVector(`[${text}]`, { format: "literal", finite: true });
    if (vector.length === 1) return vector[0];
  } catch (error) {
    if (!(error instanceof HraError)) throw error;
  }
  throw invalid(name, text, "a number");
}

/** The value of a flag that takes a number, if it was given. */
export function numberFlag(flags: Flags, name: TextFlag): number | undefined {
  const text = flags[name];
  return text === undefined ? undefined : parseNumber(flagFor(name), text);
}

/** Whether an argument is numbers typed out, rather than the name of something. */
export function isTypedOut(argument: string): boolean {
  return (BRACKETED.test(argument) || BARE_NUMBERS.test(argument)) && !existsSync(argument);
}

/** The options for reading files that the flags set. */
export function readOptionsOf(flags: Flags): ReadOptions {
  const { format, delimiter, decimal, header, index, empty } = flags;
  return {
    format,
    delimiter: delimiter && (DELIMITER_NAMES[delimiter] ?? delimiter),
    decimal: decimal && (DECIMAL_NAMES[decimal] ?? decimal),
    header,
    index,
    empty,
    skipLines: numberFlag(flags, "skipLines"),
  } as ReadOptions;
}

/** The matrix in an argument. `name` is what messages call it where it is typed out. */
export async function loadMatrix(
  name: string,
  argument: string,
  options: ReadOptions,
): Promise<MatrixReading["matrix"]> {
  return reported(name, argument, await load(MATRIX, name, argument, options)).matrix;
}

/** The list in an argument. `name` is what messages call it where it is typed out. */
export async function loadVector(name: string, argument: string, options: ReadOptions): Promise<Float64Array> {
  return reported(name, argument, await load(VECTOR, name, argument, options)).vector;
}

/**
 * The right-hand side. Flags such as `--header` may be meant for the matrix alone, so a file is read without them if
 * only that gives the length that is needed.
 */
export async function loadRightHandSide(argument: string, length: number, options: ReadOptions): Promise<Float64Array> {
  const attempt = (choice: ReadOptions): Promise<VectorReading | undefined> =>
    load(VECTOR, "--rhs", argument, choice).catch(() => undefined);
  const { decimal, empty } = options;
  const hasFlags = Object.values(options).some((value) => value !== undefined);
  for (const choice of hasFlags && argument !== "-" ? [options, { decimal, empty }] : []) {
    const reading = await attempt(choice);
    if (reading?.vector.length === length) return reported("--rhs", argument, reading).vector;
  }
  const vector = await loadVector("--rhs", argument, options);
  if (vector.length === length) return vector;
  throw usageError(
    `--rhs has length ${vector.length}; it must have one entry for each row of the matrix, so ${length}`,
  );
}

function labelOf(name: string, argument: string): string {
  return argument === "-" ? "standard input" : isTypedOut(argument) ? name : argument;
}

function reported<Reading extends { notes: string[] }>(name: string, argument: string, reading: Reading): Reading {
  for (const note of reading.notes) printNote(`${labelOf(name, argument)}: ${note}`);
  return reading;
}

async function load<Reading>(
  reader: Reader<Reading>,
  name: string,
  argument: string,
  options: ReadOptions,
): Promise<Reading> {
  if (argument !== "-" && !isTypedOut(argument)) return reader.file(argument, { ...options, finite: true });
  const source = argument === "-" ? standardInput() : undefined;
  try {
    if (source) return await reader.file(source, { ...options, finite: true });
    return reader.text(BRACKETED.test(argument) ? argument : `[${argument}]`, { finite: true });
  } catch (error) {
    if (!(error instanceof HraError)) throw error;
    const { message } = source && error.cause instanceof HraError ? error.cause : error;
    throw new HraError(error.code, `${labelOf(name, argument)}: ${message}`);
  }
}

/** Standard input, which only one argument can have. */
export function standardInput(): NodeJS.ReadStream {
  if (isStandardInputTaken) throw usageError("only one argument can be -, as there is one standard input");
  isStandardInputTaken = true;
  if (process.stdin.isTTY) printNote("type the numbers, a row on each line, and end with Ctrl-D");
  return process.stdin;
}
