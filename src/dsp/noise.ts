import type { RandomStream } from "../random/stream";
import type { Samples, Workspace } from "./workspace";

type Seeds = Pick<RandomStream, "int32">;

function seedKernels({ kernels }: Workspace, random: Seeds): void {
  for (let word = 0; word < 4; word++) {
    kernels.seedGenerator(word, random.int32(), random.int32(), random.int32(), random.int32());
  }
}

/** The signal plus circular Gaussian noise of `variance` a sample, half of it in each part. */
export function addNoise(workspace: Workspace, signal: Samples, variance: number, random: Seeds): Samples {
  const { re, im } = workspace.resident(signal);
  const out = workspace.samples(re.length);
  seedKernels(workspace, random);
  workspace.kernels.addNoise(re.byteOffset, im.byteOffset, out.re.byteOffset, out.im.byteOffset, re.length, variance);
  return out;
}

/** Circular Gaussian values of unit power. */
export const complexNormals = (workspace: Workspace, count: number, random: Seeds): Samples =>
  addNoise(workspace, workspace.zeros(count), 1, random);

export function randomBits(workspace: Workspace, count: number, random: Seeds): Uint8Array {
  const bits = workspace.bytes(count);
  seedKernels(workspace, random);
  workspace.kernels.randomBits(bits.byteOffset, count);
  return bits;
}
