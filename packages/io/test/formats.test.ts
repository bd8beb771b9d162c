import "@hra/testing/vitest";
import { Matrix } from "@hra/core";
import { describe, expect, test } from "vitest";
import { formatJson, parseJson, readMatrix, writeMatrix } from "../src/index.ts";
import { npy, rowsOf } from "./support.ts";

const market = (kind: string, ...lines: string[]) => [`%%MatrixMarket matrix ${kind}`, ...lines].join("\n");
const asText = (rows: number[][]) => rows.map((row) => row.join(" ")).join("; ");

describe("Matrix Market", () => {
  test.each([
    [market("array real general", "% note", "2 3", "1", "2", "3", "4", "5", "6"), "1 3 5; 2 4 6"],
    [market("array integer symmetric", "2 2", "1", "2", "3"), "1 2; 2 3"],
    [market("array real skew-symmetric", "3 3", "1", "2", "3"), "0 -1 -2; 1 0 -3; 2 3 0"],
    [market("Coordinate Real General", "", " 2  3 2", "1 3 1.5D0", "2 1 -2"), "0 0 1.5; -2 0 0"],
    [market("coordinate pattern symmetric", "3 3 2", "3 1", "2 2"), "0 0 1; 0 1 0; 1 0 0"],
    [market("coordinate real skew-symmetric", "2 2 1", "2 1 5"), "0 -5; 5 0"],
    [market("coordinate real general", "1 1 2", "1 1 5", "1 1 2"), "7"],
  ])("%j is [%s]", (text, rows) => expect(asText(rowsOf(text))).toBe(rows));

  test("a banded coordinate file keeps its bands, so order 1,000,000 is no trouble", () => {
    const size = "1000000 1000000 2";
    const { matrix } = readMatrix(market("coordinate real general", size, "1 1 3", "1000000 999999 4"));
    expect(matrix.type === "bidiagonal" && [matrix.diag[0], matrix.lower?.[999_998]]).toEqual([3, 4]);
    expect(readMatrix(market("coordinate real symmetric", size, "1 1 3", "2 1 4")).matrix.type).toBe("tridiagonal");
  });

  test.each([
    [market("array complex general", "1 1", "1 2"), "complex"],
    [market("coordinate real general", "2 2 2", "1 1 5"), "ends after 1"],
    [market("coordinate real general", "2 2 1", "1 1 5", "2 2 5"), "line 4"],
    [market("coordinate real general", "2 2 1", "0 1 5"), "indices start at 1"],
    [market("coordinate real general", "2 2 1", "1 1 x"), "line 3, column 3"],
    [market("coordinate real skew-symmetric", "2 2 1", "1 1 5"), "zero diagonal"],
    [market("coordinate real symmetric", "2 2 2", "1 2 5", "2 1 5"), "one triangle"],
    [market("array real symmetric", "2 3"), "cannot be 2×3"],
    [`% saved\n${market("coordinate real general", "2 2 1", "1 1 5")}`, "opens with"],
  ])("%j is refused", (text, cause) => expect(() => readMatrix(text)).toThrowHra("INVALID_INPUT", cause));
});

describe("NumPy", () => {
  test.each<[string, number[], number[]]>([
    ["<f8", [0, 0, 0, 0, 0, 0, 0xf8, 0x3f], [1.5]],
    [">f4", [0xbf, 0xc0, 0, 0], [-1.5]],
    ["<f2", [0, 0x3e, 1, 0], [1.5, 2 ** -24]],
    [">i2", [0xff, 0xfe], [-2]],
    ["<i8", [0, 0, 0, 0, 0, 0, 0, 0x40], [2 ** 62]],
    ["|u1", [200], [200]],
    ["|b1", [1, 0], [1, 0]],
  ])("dtype %s is read", (descr, bytes, values) => {
    expect(rowsOf(npy(descr, `(${values.length},)`, bytes)).flat()).toEqual(values);
  });

  test("both orders are read", () => {
    expect(asText(rowsOf(npy("|i1", "(2, 3)", [1, 2, 3, 4, 5, 6])))).toBe("1 2 3; 4 5 6");
    expect(asText(rowsOf(npy("|i1", "(2, 3)", [1, 2, 3, 4, 5, 6], "True")))).toBe("1 3 5; 2 4 6");
  });

  test.each([
    ["complex", npy("<c16", "(1,)")],
    ["astype", npy("|O", "(1,)")],
    ["dimensions", npy("|i1", "(1, 1, 1)", [1])],
    ["cut short", npy("<f8", "(2, 2)", [1])],
    ["not a double", npy("<i8", "(1,)", [1, 0, 0, 0, 0, 0, 0, 0x40])],
    ["entry [0, 0] is NaN", npy("<f2", "(1,)", [1, 0x7c])],
  ])("a file is refused with: %s", (cause, bytes) =>
    expect(() => readMatrix(bytes)).toThrowHra("INVALID_INPUT", cause),
  );
});

test.each([
  market("array real general", "1000000000 1000000000"),
  market("coordinate real general", "1000000000 1000000000 1", "1 1 1"),
  market("coordinate real general", "1000000 1000000 1", "1 3 1"),
  npy("<f8", "(1000000000, 1000000000)"),
  npy("<f8", "(1000000000, 0)"),
])("a header that claims an enormous matrix is refused (%#)", (source) => {
  expect(() => readMatrix(source)).toThrowHra("TOO_LARGE");
});

describe("a literal", () => {
  test.each([
    "[1 -2; 3 0.25]",
    "A = [1, -2 % first\n 3, 1/4];",
    "[1 ...\n -2; 3 .25;]",
    "[1 3; -2 0.25]'",
    "[[ 1.   -2.  ]\n [ 3.    0.25]]",
    "np.array([[1., -2.],\n [3., 0.25]])",
  ])("%j is read", (text) => expect(asText(rowsOf(text))).toBe("1 -2; 3 0.25"));

  test.each([
    ["[1 2; 3]", "line 1, column 7"],
    ["[1 - 2]", "line 1, column 4"],
    ["[1 2\n3 pi]", "line 2, column 3"],
    ["[1,,2]", "missing"],
    ["[1 2", "never closed"],
    ["[1 2] * 3", "may follow"],
    ["[1/0]", "not a number"],
  ])("%j is refused", (text, cause) => expect(() => readMatrix(text)).toThrowHra("INVALID_INPUT", cause));
});

describe("JSON", () => {
  test("a description keeps its structure, also with comments and trailing commas", () => {
    const { matrix } = readMatrix('// nodes\n{type: "cauchy", "x": [1, 2,], "y": [0.5]}');
    expect(matrix).toEqual({ type: "cauchy", x: Float64Array.of(1, 2), y: Float64Array.of(0.5) });
  });

  test("the stored form is fixed for every release", () => {
    const stored = '{"values":["Infinity",-0.0,1e-300],"U":[[1,3],[2,"-Infinity"]],"accuracy":{"estimate":0}}';
    const U = new Matrix(2, 2, Float64Array.of(1, 2, 3, -Infinity));
    const result = { values: Float64Array.of(Infinity, -0, 1e-300), U, V: undefined, accuracy: { estimate: 0 } };
    expect(formatJson(result)).toBe(stored);
    expect(parseJson(stored)).toEqual({ values: [Infinity, -0, 1e-300], U: U.toArray(), accuracy: { estimate: 0 } });
  });

  test("the matrix of a stored result can be read as input", () => {
    expect(rowsOf('{"method":"lu","matrix":[[5]],"accuracy":{}}')).toEqual([[5]]);
  });

  test.each([
    ['{"type": "cauchy",\n "x": [1 2]}', "line 2, column 10"],
    ['{"type": "vandermonde", "nodes": [1], "nodes": [2]}', "twice"],
    ['{"type": "vandermonde", "nodes": [1e-400]}', "range"],
    ['{"x": [1]}', '"type"'],
    ["[[1, null]]", "entry [0][1]"],
    ["[[1, 2], [3]]", "row [1]"],
  ])("%j is refused", (text, cause) => expect(() => readMatrix(text)).toThrowHra("INVALID_INPUT", cause));
});

test("NaN is never written", () => {
  expect(() => writeMatrix(Float64Array.of(1, Number.NaN), "csv")).toThrowHra("INVALID_INPUT", "entry [1][0]");
  expect(() => formatJson({ value: Number.NaN })).toThrowHra("INVALID_INPUT", "NaN");
});
