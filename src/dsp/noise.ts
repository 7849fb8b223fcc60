import type { RandomStream } from "../random/stream";
import type { Samples, Workspace } from "./workspace";

type Seeds = Pick<RandomStream, "int32">;

function seedKernels({ kernels }: Workspace, random: Seeds): void {
  for (let word = 0; word < 4; word++) {
    kernels.seedGenerator(word, random.int32(), random.int32(), random.int32(), random.int32());
  }
}

/**
 * The signal plus circular Gaussian noise of `variance` per sample, half of it in each part. A signal that lies in the
 * workspace is overwritten.
 */
export function addNoise(workspace: Workspace, signal: Samples, variance: number, random: Seeds): Samples {
  const { re, im } = workspace.resident(signal);
  seedKernels(workspace, random);
  workspace.kernels.addNoise(re.byteOffset, im.byteOffset, re.length, variance, 0);
  return { re, im };
}

/** Circular Gaussian values: the noise that `addNoise` would add. */
export function complexNormals(workspace: Workspace, count: number, random: Seeds, variance = 1): Samples {
  const noise = workspace.samples(count);
  seedKernels(workspace, random);
  workspace.kernels.addNoise(noise.re.byteOffset, noise.im.byteOffset, count, variance, 1);
  return noise;
}

export function randomBits(workspace: Workspace, count: number, random: Seeds): Uint8Array {
  const bits = workspace.bytes(count);
  seedKernels(workspace, random);
  workspace.kernels.randomBits(bits.byteOffset, count);
  return bits;
}
