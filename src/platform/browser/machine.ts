import type * as Node from "../machine";

export const usableCores: typeof Node.usableCores = () => navigator.hardwareConcurrency || 2;

/** Only Chromium tells the device's memory, in GB. Elsewhere, that of a small tablet is assumed. */
export const MEMORY_BYTES: number = 2 ** 30 * ((navigator as { deviceMemory?: number }).deviceMemory ?? 4);
