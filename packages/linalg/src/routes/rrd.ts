import type { Routes } from "../route.ts";

export const rrdRoutes: Routes = {};
