export { RotatedBlock } from "../rotation-sequence.ts";
