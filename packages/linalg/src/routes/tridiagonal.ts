import type { Routes } from "../route.ts";

export const tridiagonalRoutes: Routes = {};
