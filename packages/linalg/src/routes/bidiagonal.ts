import type { Routes } from "../route.ts";

export const bidiagonalRoutes: Routes = {};
