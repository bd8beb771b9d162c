export { wideBidiagonalSvd } from "./bidiagonal-svd.ts";
