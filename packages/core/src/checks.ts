import { HraError } from "./errors.ts";

/** The most entries that a vector argument may have. */
const MAX_LENGTH = 100_000_000;

/** A short rendering of any value, for an error message. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return isArrayLike(value) ? "an array" : "an object";
  return String(value);
}

/** Whether `value` is an array, a typed array, or another object with a length. */
export function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  if (typeof value !== "object" || value === null || !("length" in value)) return false;
  return Number.isInteger(value.length) && Number(value.length) >= 0;
}

/** The error for an argument that is not what it must be. */
export function invalid(name: string, value: unknown, requirement: string): HraError {
  return new HraError("INVALID_INPUT", `${name} is ${show(value)}; it must be ${requirement}`);
}

/** Returns `value` if it is a finite number. */
export function checkFinite(name: string, value: unknown): number {
  if (!Number.isFinite(value)) throw invalid(name, value, "a finite number");
  return value as number;
}

/** Returns `value` if it is an integer from `least` to `most`. */
export function checkInteger(name: string, value: unknown, least: number, most: number = Infinity): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return value;
  throw invalid(
    name,
    value,
    most === Infinity ? `an integer, ${least} or more` : `an integer from ${least} to ${most}`,
  );
}

/** Returns a flag's value; an absent flag is false. */
export function checkFlag(name: string, value: unknown): boolean {
  if (value !== undefined && typeof value !== "boolean") throw invalid(name, value, "true or false");
  return value === true;
}

/** Throws unless the option `onProgress` is absent or a function. */
export function checkListener(onProgress: unknown): void {
  if (onProgress !== undefined && typeof onProgress !== "function")
    throw invalid("onProgress", onProgress, "a function");
}

/** Returns `value` if it is one of `choices`. */
export function checkChoice<const Choice>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  if (!choices.includes(value as Choice)) throw invalid(name, value, `one of ${choices.map(show).join(", ")}`);
  return value as Choice;
}

/** Throws `TOO_LARGE` if `size` is past `limit`. Call it before allocating. */
export function checkLimit(what: string, size: number, limit: number, remedy?: string): void {
  if (size <= limit) return;
  throw new HraError("TOO_LARGE", `${what} is ${size}, past the limit of ${limit}${remedy ? `; ${remedy}` : ""}`);
}

/** Throws unless `options` is an object that sets none but the `known` options. */
export function checkOptions(options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || isArrayLike(options))
    throw invalid("options", options, "an object");
  for (const key of Object.keys(options)) {
    if (known.includes(key) || Reflect.get(options, key) === undefined) continue;
    throw new HraError("INVALID_INPUT", `unknown option ${show(key)}; the options are ${known.join(", ")}`);
  }
}

/** A fresh copy of a vector argument, checked to hold only finite numbers, and `length` of them if that is given. */
export function checkVector(name: string, value: unknown, length?: number): Float64Array {
  if (!isArrayLike(value)) throw invalid(name, value, "an array of numbers");
  if (length !== undefined && value.length !== length) {
    throw new HraError("INVALID_INPUT", `${name} has length ${value.length}; it must have length ${length}`);
  }
  checkLimit(`the length of ${name}`, value.length, MAX_LENGTH);
  if (value instanceof Float64Array && isAllFinite(value)) return new Float64Array(value);
  const copy = new Float64Array(value.length);
  for (let i = 0; i < copy.length; i++) {
    const entry = value[i];
    if (!Number.isFinite(entry)) throw invalid(`${name}[${i}]`, entry, "a finite number");
    copy[i] = entry as number;
  }
  return copy;
}

/** {@link checkVector} for callers that only read, and to whom a copy would cost as much as their work. */
export function borrowVector(name: string, value: unknown, length?: number): Float64Array {
  const isSound = value instanceof Float64Array && value.length === (length ?? value.length) && isAllFinite(value);
  return isSound ? value : checkVector(name, value, length);
}

/** Whether no entry is NaN or infinite. */
export function isAllFinite(vector: Float64Array): boolean {
  for (let i = 0; i < vector.length; i++) if (!Number.isFinite(vector[i])) return false;
  return true;
}
