export { GOLUB_KAHAN_LINK, GOLUB_KAHAN_NODE, type GolubKahanKernels, golubKahanKernels } from "../golub-kahan.ts";
export { RotatedBlock } from "../rotation-sequence.ts";
