// The packed matrix product of Goto and van de Geijn (2008), on 4×4 tiles held in eight SIMD registers.
import { address } from "./support/heap";

// The sizes of the packed blocks; productScratch in src/product.ts must agree with them.
const DEPTH = 256;
const HEIGHT = 64;
const WIDTH = 256;

/** Copies `count` lines of `depth` entries, times `factor`, so that each four lines interleave. Pads with zeros. */
function pack(count: i32, depth: i32, factor: f64, from: i32, lineStep: i32, depthStep: i32, to: usize): void {
  const across = address(lineStep);
  const along = address(depthStep);
  for (let line = 0; line < count; line += 4) {
    let source = address(from + line * lineStep);
    const left = count - line;
    for (let k = 0; k < depth; k++, source += along, to += 32) {
      store<f64>(to, factor * load<f64>(source));
      store<f64>(to, left > 1 ? factor * load<f64>(source + across) : 0, 8);
      store<f64>(to, left > 2 ? factor * load<f64>(source + 2 * across) : 0, 16);
      store<f64>(to, left > 3 ? factor * load<f64>(source + 3 * across) : 0, 24);
    }
  }
}

function addToColumn(c: usize, upper: v128, lower: v128): void {
  v128.store(c, f64x2.add(v128.load(c), upper));
  v128.store(c, f64x2.add(v128.load(c, 16), lower), 16);
}

/** Adds the product of four packed rows and four packed columns to the tile at c. */
function addTile(depth: i32, a: usize, b: usize, c: usize, stride: usize): void {
  let upper0 = f64x2.splat(0);
  let upper1 = upper0;
  let upper2 = upper0;
  let upper3 = upper0;
  let lower0 = upper0;
  let lower1 = upper0;
  let lower2 = upper0;
  let lower3 = upper0;
  const end = a + address(4 * depth);
  do {
    const upper = v128.load(a);
    const lower = v128.load(a, 16);
    let factor = v128.load64_splat(b);
    upper0 = f64x2.add(upper0, f64x2.mul(upper, factor));
    lower0 = f64x2.add(lower0, f64x2.mul(lower, factor));
    factor = v128.load64_splat(b, 8);
    upper1 = f64x2.add(upper1, f64x2.mul(upper, factor));
    lower1 = f64x2.add(lower1, f64x2.mul(lower, factor));
    factor = v128.load64_splat(b, 16);
    upper2 = f64x2.add(upper2, f64x2.mul(upper, factor));
    lower2 = f64x2.add(lower2, f64x2.mul(lower, factor));
    factor = v128.load64_splat(b, 24);
    upper3 = f64x2.add(upper3, f64x2.mul(upper, factor));
    lower3 = f64x2.add(lower3, f64x2.mul(lower, factor));
    a += 32;
    b += 32;
  } while (a < end);
  addToColumn(c, upper0, lower0);
  addToColumn(c + stride, upper1, lower1);
  addToColumn(c + 2 * stride, upper2, lower2);
  addToColumn(c + 3 * stride, upper3, lower3);
}

/** Adds the product of two packed blocks to C. A tile that overhangs C goes through `spare`. */
function addPacked(m: i32, n: i32, depth: i32, a: usize, b: usize, c: i32, stride: i32, spare: usize): void {
  for (let j = 0; j < n; j += 4) {
    for (let i = 0; i < m; i += 4) {
      const corner = c + i + j * stride;
      if (i + 4 <= m && j + 4 <= n) {
        addTile(depth, a + address(i * depth), b + address(j * depth), address(corner), address(stride));
        continue;
      }
      for (let k = 0; k < 16; k++) store<f64>(spare + address(k), 0);
      addTile(depth, a + address(i * depth), b + address(j * depth), spare, 32);
      for (let column = 0; column < min(4, n - j); column++) {
        for (let row = 0; row < min(4, m - i); row++) {
          const entry = address(corner + row + column * stride);
          store<f64>(entry, load<f64>(entry) + load<f64>(spare + address(row + 4 * column)));
        }
      }
    }
  }
}

export function addProduct(
  m: i32,
  n: i32,
  k: i32,
  alpha: f64,
  a: i32,
  aDown: i32,
  aAcross: i32,
  b: i32,
  bDown: i32,
  bAcross: i32,
  c: i32,
  stride: i32,
  scratch: i32,
): void {
  const spare = address(scratch);
  const packedA = spare + address(16);
  const packedB = packedA + address(min(k, DEPTH) * min(m + 3, HEIGHT));
  for (let j = 0; j < n; j += WIDTH) {
    const width = min(WIDTH, n - j);
    for (let p = 0; p < k; p += DEPTH) {
      const depth = min(DEPTH, k - p);
      pack(width, depth, alpha, b + p * bDown + j * bAcross, bAcross, bDown, packedB);
      for (let i = 0; i < m; i += HEIGHT) {
        const height = min(HEIGHT, m - i);
        pack(height, depth, 1, a + i * aDown + p * aAcross, aDown, aAcross, packedA);
        addPacked(height, width, depth, packedA, packedB, c + i + j * stride, stride, spare);
      }
    }
  }
}
