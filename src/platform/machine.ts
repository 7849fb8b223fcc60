import { readFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { join } from "node:path";

function wordsIn(path: string): string[] {
  try {
    return readFileSync(path, "utf8").trim().split(/\s+/);
  } catch {
    return [];
  }
}

/** The cores that Linux's control groups allow this process: the least quota of its group and of those above it. */
export function cpuQuota(root = "/"): number {
  const quotas = wordsIn(join(root, "proc/self/cgroup")).flatMap((line) => {
    const [, controllers, path = ""] = line.split(":");
    if (controllers !== "" && !controllers?.split(",").includes("cpu")) return [];
    const names = path.split("/");
    return names.map((_, depth) => {
      const folder = join(root, "sys/fs/cgroup", controllers && "cpu", ...names.slice(0, depth + 1));
      // Version 2 has both numbers in one file, and "max" for no limit. Version 1 has two files, and −1.
      const files = controllers ? ["cpu.cfs_quota_us", "cpu.cfs_period_us"] : ["cpu.max"];
      const [quota, period] = files.flatMap((file) => wordsIn(join(folder, file)));
      return Number(quota) / Number(period);
    });
  });
  return Math.min(...quotas.filter((cores) => cores > 0));
}

let cores: number | undefined;

/** Node.js 20 counts the machine's cores even in a container that may use fewer. */
export const usableCores = (): number => (cores ??= Math.min(availableParallelism(), Math.ceil(cpuQuota())));

/** The memory of the machine, or of the container if that is less. */
export const MEMORY_BYTES: number = Math.min(totalmem(), process.constrainedMemory() || Infinity);
