export { qdEigenvalues, wideSingularValues } from "./spectrum.ts";
