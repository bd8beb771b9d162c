import type { Routes } from "../route.ts";

export const bidiagonalVectorRoutes: Routes = {};
