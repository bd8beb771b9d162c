export { enclose } from "./counting/enclosures.ts";
export { qdEigenvalues, wideSingularValues } from "./spectrum.ts";
