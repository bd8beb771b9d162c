import type { Routes } from "../route.ts";

export const cauchyRoutes: Routes = {};
