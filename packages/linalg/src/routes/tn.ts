import type { Routes } from "../route.ts";

export const tnRoutes: Routes = {};
