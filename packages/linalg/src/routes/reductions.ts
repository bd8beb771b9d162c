import type { Routes } from "../route.ts";

export const reductionRoutes: Routes = {};
