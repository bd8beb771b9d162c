export { wideBidiagonalSvd, withVectors } from "./bidiagonal-svd.ts";
