import "@hra/testing/vitest";
import { describe, expect, test } from "vitest";
import { type ReadOptions, readMatrix, readVector } from "../src/index.ts";
import { rowsOf } from "./support.ts";

// biome-ignore format: a matrix reads best row by row
const ROWS = [[1250.5, -2.25], [4, 0.006]];
const CLEAN = "1250.5,-2.25\n4,6e-3\n";

describe("a table as people save it is read like a clean one", () => {
  test.each<[string, string | Uint8Array]>([
    ["CSV", CLEAN],
    ["tabs", CLEAN.replaceAll(",", "\t")],
    ["aligned columns", "  1250.5   -2.25 \n\t4\t  6e-3"],
    ["semicolons", CLEAN.replaceAll(",", ";")],
    ["a byte-order mark", Buffer.from(`\ufeff${CLEAN}`)],
    ["UTF-16", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${CLEAN}`, "utf16le").swap16()],
    ["UTF-16 without a mark", Buffer.from(CLEAN, "utf16le")],
    ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["CR", CLEAN.replaceAll("\n", "\r")],
    ["decimal commas", "1250,5;-2,25\n4;0,006\n"],
    ["decimal commas between spaces", "1250,5 -2,25\n4 0,006\n"],
    ["quoted decimal commas", '"1250,5","-2,25"\n4,"0,006"\n'],
    ["points between thousands", "1.250,5;-2,25\n4;0,006\n"],
    ["commas between thousands", '"1,250.5",-2.25\n4,0.006\n'],
    ["no-break spaces between thousands", "1\u00a0250,5;-2,25\n4;0,006\n"],
    ["quotes and spaces", '"1250.5", "-2.25"\n"4", "6e-3"\n'],
    ["Fortran's exponents", " 1.2505D+03 -2.25d0\n 0.4+001 0.6-002\n"],
    ["a Unicode minus and full-width digits", "１２５０．５,−2.25\n4,6e−3\n"],
  ])("%s, with nothing to report", (_, source) => {
    expect(rowsOf(source)).toEqual(ROWS);
    expect(readMatrix(source).notes).toEqual([]);
  });

  test.each<[string, string | Uint8Array, string]>([
    ["a header", `a,b\n${CLEAN}`, "heading in line 1"],
    ["a title above the header", `Run 7 of 2024,\n,\na,b\n${CLEAN}`, "heading in line 3"],
    ["a title with a number", `Report 2024\n${CLEAN}`, "heading in line 1"],
    ["a title in a legacy code page", Buffer.from(`Größe;Maß\n1250,5;-2,25\n4;0,006`, "latin1"), "Größe"],
    ["a title that gives the size", "Matrix 2 x 2\n1250.5 -2.25\n4 6e-3", "heading in line 1"],
    ["the index of pandas", ",0,1\n0,1250.5,-2.25\n1,4.0,0.006\n", "the index"],
    ["a printed data frame", "        0      1\n0  1250.5  -2.25\n1     4.0  0.006\n", "the index"],
    ["a named index", "id,a,b\n1,1250.5,-2.25\n2,4,0.006\n", "the index"],
    ["R's write.csv", '"","V1","V2"\n"1",1250.5,-2.25\n"2",4,0.006\n', "the index"],
    ["R's write.csv2", '"";"V1";"V2"\n"1";1250,5;-2,25\n"2";4;0,006\n', "the index"],
    ["R's write.table", '"V1" "V2"\n"1" 1250.5 -2.25\n"2" 4 0.006\n', "the index"],
    ["R's print", "       [,1]  [,2]\n[1,] 1250.5 -2.25\n[2,]    4.0 0.006\n", "column 1, which holds text"],
    ["years above labelled rows", ",2020,2021\na,1250.5,-2.25\nb,4,0.006\n", "heading in line 1"],
    ["a column of remarks", "a,b,remarks\n1250.5,-2.25,checked\n4,0.006,\n", "column 3, which holds text"],
    ["comments", "# one\n% two\n1250.5 -2.25 # three\n4 6e-3\n", "3 comments (lines 1, 2, 3)"],
    ["blank lines and empty rows", "\n1250.5,-2.25\n  \n4,6e-3\n,\n", "3 blank lines (lines 1, 3, 5)"],
    ["trailing commas", "1250.5,-2.25,\n4,6e-3,\n", "column 3, which is empty"],
    ["Excel's sep line", "sep=;\n1250,5;-2,25\n4;0,006\n", "the first line"],
    ["a Markdown fence", `\`\`\`csv\n${CLEAN}\`\`\`\n`, "fence"],
  ])("%s, and what is skipped is reported", (_, source, note) => {
    expect(rowsOf(source)).toEqual(ROWS);
    expect(readMatrix(source).notes.join("\n")).toContain(note);
  });
});

describe("what is ambiguous is refused with its place and the option that settles it", () => {
  // biome-ignore format: one case a line
  test.each<[string, string, string, ReadOptions, number[][]]>([
    ["1,,2\n3,4,5", "line 1, column 2", '{ empty: "zero" }', { empty: "zero" }, [[1, 0, 2], [3, 4, 5]]],
    ["1,2\n3,", "line 2, column 2", '{ empty: "zero" }', { empty: "zero" }, [[1, 2], [3, 0]]],
    [",2\n3,4", "line 1, column 1", '{ empty: "zero" }', { empty: "zero" }, [[0, 2], [3, 4]]],
    ["1.250;2\n3;4", "line 1, column 1", '{ decimal: "comma" }', { decimal: "comma" }, [[1250, 2], [3, 4]]],
    ["1\t2,500\n3\t4", "line 1, column 2", '{ decimal: "point" }', { decimal: "point" }, [[1, 2500], [3, 4]]],
    ["1,5;2\n3;4.125", "line 2, column 2", '{ decimal: "comma" }', { decimal: "comma" }, [[1.5, 2], [3, 4125]]],
    ["1,05\n2,25", "line 1, column 1", '{ decimal: "comma" }', { decimal: "comma" }, [[1.05], [2.25]]],
    ["1,5\n2", "line 2, column 2", '{ decimal: "comma" }', { decimal: "comma" }, [[1.5], [2]]],
    ["0,1\n1.5,2.5\n3.5,4.5", "line 1, column 1", "{ header: true }", { header: true }, [[1.5, 2.5], [3.5, 4.5]]],
    ["Title\n0,1\n1.5,2.5\n3.5,4.5", "line 2, column 1", "{ header: true }", { header: true }, [[1.5, 2.5], [3.5, 4.5]]],
    ["0,1\n5,6\n7,8", "line 1, column 1", "{ header: false }", { header: false }, [[0, 1], [5, 6], [7, 8]]],
    ["year,2020,2021\na,5,6\nb,7,8", "line 1, column 1", "{ header: true }", { header: true }, [[5, 6], [7, 8]]],
    [",a\n7,5\n3,6", "line 2, column 1", "{ index: true }", { index: true }, [[5], [6]]],
    ["0,5,5,5\n1,6,6,6\n2,7,7,7", "line 1, column 1", "{ index: true }", { index: true }, [[5, 5, 5], [6, 6, 6], [7, 7, 7]]],
    ["2\n5 6\n7 8", "line 2, column 2", "{ skipLines: 1 }", { skipLines: 1 }, [[5, 6], [7, 8]]],
  ])("%j", (text, place, remedy, options, rows) => {
    expect(() => readMatrix(text)).toThrowHra("INVALID_INPUT", place);
    expect(() => readMatrix(text)).toThrowHra("INVALID_INPUT", remedy);
    expect(rowsOf(text, options)).toEqual(rows);
  });
});

test.each([
  "NaN",
  "n/a",
  "#DIV/0!",
  "#N/A",
  "about 5",
  "5 %",
  "(2.5)",
  "2.5-",
  "0x10",
  "1e-400",
  "1e400",
  "1+2i",
  "10²",
])("a first row with the cell %s is refused, and not skipped as a header or a comment", (cell) => {
  expect(() => readMatrix(`${cell},2\n3,4\n5,6`)).toThrowHra("INVALID_INPUT", "line 1, column 1");
  expect(() => readMatrix(`1,${cell}\n3,4\n5,6`)).toThrowHra("INVALID_INPUT", "line 1, column 2");
});

test("a fault far below the lines that tell the layout is still found", () => {
  expect(() => readMatrix(`${"5,6\n".repeat(500)}7,x\n`)).toThrowHra("INVALID_INPUT", "line 501, column 2");
  expect(() => readMatrix(`${"5\n".repeat(500)}7,5\n`)).toThrowHra("INVALID_INPUT", "line 501, column 2");
});

test("a square matrix whose first row or column counts up keeps it", () => {
  expect(rowsOf("0,1\n1,0").flat()).toEqual([0, 1, 1, 0]);
  expect(rowsOf("Title\n1,2\n2,5").flat()).toEqual([1, 2, 2, 5]);
  expect(rowsOf("1 2 3\n2 5 6\n3 6 9")).toHaveLength(3);
});

test("a displayed matrix with a common factor is refused, as skipping the factor would change it", () => {
  expect(() => readMatrix("A =\n 1.0e+03 *\n1 2 3\n4 5 6")).toThrowHra("INVALID_INPUT", "factor");
  expect(() => readMatrix("# name: A\n# type: sparse matrix\n1 1 5\n")).toThrowHra("INVALID_INPUT", "full(A)");
});

test("an infinite entry is read, unless finite entries are asked for", () => {
  expect(rowsOf("inf,-Infinity")).toEqual([[Infinity, -Infinity]]);
  expect(() => readMatrix("1,2\n3,inf", { finite: true })).toThrowHra("INVALID_INPUT", "line 2, column 2");
});

test("a vector is one row or one column", () => {
  for (const text of ["5,6,7", "x\n5\n6\n7", "[5 6 7]", ",0\n0,5\n1,6\n2,7"]) {
    expect([...readVector(text).vector]).toEqual([5, 6, 7]);
  }
  expect(() => readVector("1,5\n2,5")).toThrowHra("INVALID_INPUT", '{ decimal: "comma" }');
});

test("files without a matrix and unknown options are refused by name", () => {
  expect(() => readMatrix("")).toThrowHra("INVALID_INPUT", "no numbers");
  expect(() => readMatrix("a,b\n")).toThrowHra("INVALID_INPUT", "no numbers");
  expect(() => readMatrix(Buffer.from("PK\x03\x04"))).toThrowHra("INVALID_INPUT", ".xlsx");
  expect(() => readMatrix("1", { heder: true } as ReadOptions)).toThrowHra("INVALID_INPUT", "heder");
});
