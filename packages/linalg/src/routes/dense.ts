import type { Routes } from "../route.ts";

export const denseRoutes: Routes = {};
