export { type SturmKernels, sturmKernels } from "../sturm.ts";
