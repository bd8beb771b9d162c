import type { Routes } from "../route.ts";

export const conditionRoutes: Routes = {};
