import type { Extension } from "../editor/extension";
import { extension as monteCarlo } from "../monte-carlo/editor";

/** It has the Monte Carlo node's search and stop button, which that node installs for both. */
export const extension: Extension = { ...monteCarlo, install: undefined };
