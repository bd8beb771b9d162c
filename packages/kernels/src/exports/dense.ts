export { type JacobiKernels, jacobiKernels } from "../jacobi.ts";
export { type ProductKernels, productKernels, productScratch } from "../product.ts";
export { type ReflectorKernels, reflectorKernels } from "../reflector.ts";
export { type ResidualKernels, residualKernels } from "../residual.ts";
