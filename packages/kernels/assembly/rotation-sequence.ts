import { address } from "./support/heap";

/** Bytes in one column of a panel: 16 rows. */
const COLUMN: usize = 128;
/** Bytes in one rotation: two column indices, the cosine and the sine. */
const RECORD: usize = 32;

function rotateFourRows(px: usize, py: usize, c: v128, s: v128): void {
  const x0 = v128.load(px);
  const y0 = v128.load(py);
  const x1 = v128.load(px, 16);
  const y1 = v128.load(py, 16);
  v128.store(px, f64x2.add(f64x2.mul(c, x0), f64x2.mul(s, y0)));
  v128.store(py, f64x2.sub(f64x2.mul(c, y0), f64x2.mul(s, x0)));
  v128.store(px, f64x2.add(f64x2.mul(c, x1), f64x2.mul(s, y1)), 16);
  v128.store(py, f64x2.sub(f64x2.mul(c, y1), f64x2.mul(s, x1)), 16);
}

export function rotatePanel(panel: i32, rotations: i32, count: i32): void {
  const base = address(panel);
  for (let record = address(rotations); count > 0; count--, record += RECORD) {
    const px = base + COLUMN * (load<f64>(record) as i32 as usize);
    const py = base + COLUMN * (load<f64>(record, 8) as i32 as usize);
    const c = v128.load64_splat(record, 16);
    const s = v128.load64_splat(record, 24);
    inline.always(rotateFourRows(px, py, c, s));
    inline.always(rotateFourRows(px + 32, py + 32, c, s));
    inline.always(rotateFourRows(px + 64, py + 64, c, s));
    inline.always(rotateFourRows(px + 96, py + 96, c, s));
  }
}
