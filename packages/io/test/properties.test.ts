import "@hra/testing/vitest";
import { HraError, Matrix } from "@hra/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { type ReadOptions, readMatrix, writeMatrix } from "../src/index.ts";
import { npy, rowsOf } from "./support.ts";

const FORMATS = ["csv", "tsv", "matrix-market", "npy", "json"] as const;

const matricesOf = (entry: fc.Arbitrary<number>) =>
  fc.tuple(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 5 })).chain(([nrows, ncols]) => {
    const entries = fc.array(entry, { minLength: nrows * ncols, maxLength: nrows * ncols });
    return entries.map((list) => new Matrix(nrows, ncols, Float64Array.from(list)));
  });

const entries = fc.oneof(fc.double({ noNaN: true }), fc.constantFrom(-0, Infinity, -Infinity, 5e-324, 1.125, 1000));

const options = fc.record<ReadOptions>(
  {
    format: fc.constantFrom("table", "matrix-market", "npy", "json", "literal"),
    delimiter: fc.constantFrom("comma", "semicolon", "tab", "pipe", "space"),
    decimal: fc.constantFrom("point", "comma"),
    header: fc.boolean(),
    index: fc.boolean(),
    finite: fc.boolean(),
    empty: fc.constantFrom("error", "zero"),
    skipLines: fc.nat(2),
  },
  { requiredKeys: [] },
);

function givesMatrixOrHraError(source: string | Uint8Array, chosen: ReadOptions) {
  for (const each of [{}, chosen, { ...chosen, format: undefined }]) {
    let fields: unknown[];
    try {
      fields = Object.values(readMatrix(source, each).matrix);
    } catch (error) {
      expect(error).toBeInstanceOf(HraError);
      continue;
    }
    for (const field of fields) {
      const data = field instanceof Matrix ? field.data : field;
      if (data instanceof Float64Array) expect(data.includes(Number.NaN)).toBe(false);
    }
  }
}

test.each(FORMATS)("every double survives %s exactly, negative zero and the infinities too", (format) => {
  const roundTrip = fc.property(matricesOf(entries), (matrix) => {
    expect(rowsOf(writeMatrix(matrix, format))).toEqual(matrix.toArray());
  });
  fc.assert(roundTrip, { numRuns: 200 });
});

test("a table of small integers is read as it is written or refused, and never as another matrix", () => {
  const separators = fc.constantFrom(",", ", ", ";", "\t", " ");
  const property = fc.property(matricesOf(fc.integer({ min: -1, max: 3 })), separators, (matrix, separator) => {
    const rows = matrix.toArray();
    const text = rows.map((row) => row.join(separator)).join("\n");
    expect(rowsOf(text, { header: false, index: false })).toEqual(rows);
    try {
      expect(rowsOf(text)).toEqual(rows);
    } catch (error) {
      expect(error).toBeInstanceOf(HraError);
      expect(matrix.nrows).not.toBe(matrix.ncols);
    }
  });
  fc.assert(property, { numRuns: 1000 });
});

test("any bytes give a matrix or an HraError", () => {
  fc.assert(fc.property(fc.uint8Array({ maxLength: 200 }), options, givesMatrixOrHraError), { numRuns: 500 });
});

test("any text made of the formats' own words gives a matrix or an HraError", () => {
  const words = [..."01259,,;;\t  \n\n\n\r\"[]{}#%.-e|:'/", "1.5", "a", "NaN", "inf", '"type"', "sep=", "```", "null"];
  const texts = fc.array(fc.constantFrom(...words), { maxLength: 30, size: "max" }).map((list) => list.join(""));
  fc.assert(fc.property(texts, options, givesMatrixOrHraError), { numRuns: 3000 });
});

test("a good file with some bytes changed or cut off gives a matrix or an HraError", () => {
  const files = fc.constantFrom(
    Buffer.from("%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n3 1 1.5\n2 2 -4\n"),
    Buffer.from("%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3\n"),
    Buffer.from('Title\n"","a","b"\n"1",1.5,2\n"2",3,4\n'),
    Buffer.from('{"type":"rrd","X":[[1,2]],"d":[1,2],"Y":[[3,4]]}'),
    Buffer.from("A = [1 2; 3 1/4]';"),
    npy("<i2", "(2, 2)", [1, 0, 2, 0, 3, 0, 4, 0]),
  );
  const edits = fc.array(fc.tuple(fc.nat(90), fc.oneof(fc.nat(255), fc.integer({ min: 32, max: 57 }))), {
    maxLength: 3,
  });
  const property = fc.property(files, edits, fc.nat(200), options, (file, changes, length, chosen) => {
    const bytes = Uint8Array.from(file);
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    givesMatrixOrHraError(bytes.subarray(0, length), chosen);
  });
  fc.assert(property, { numRuns: 2000 });
});

test("deep nesting is refused rather than overflowing the stack", () => {
  const nested = "[".repeat(100_000) + "]".repeat(100_000);
  for (const text of [nested, `{"type": "dense", "rows": ${nested}}`]) expect(() => readMatrix(text)).toThrow(HraError);
});
