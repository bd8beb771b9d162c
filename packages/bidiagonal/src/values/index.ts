export { type SingularValueOptions, type SingularValues, singularValues } from "./singular-values.ts";
