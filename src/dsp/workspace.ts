import { effortLeft, restoreEffort, spend } from "../base/effort";
import { WbanError } from "../base/errors";
import { type Kernels, instantiateKernels } from "./kernels";

export interface Samples {
  readonly re: Float32Array;
  readonly im: Float32Array;
}

const PAGE_BYTES = 65536;
const PADDING_BYTES = 64;
const MAX_BYTES = 2 ** 32 - PAGE_BYTES;
/** WebAssembly memory never shrinks, so a workspace that grew past this size is dropped after its task. */
const KEPT_BYTES = 128 * 2 ** 20;

const RECENT = 8;

const GROWN = new Error("The workspace grew");

/**
 * The kernels and their memory. Arrays are handed out from the bottom up and all end with the task, so a Monte Carlo
 * run reuses the same bytes for every packet.
 */
export class Workspace {
  readonly kernels: Kernels = instantiateKernels();
  private buffer: ArrayBuffer = this.kernels.memory.buffer;
  private capacity: number = this.buffer.byteLength;
  private readonly bottom: number = Math.ceil(this.kernels.firstFreeAddress() / 64) * 64;
  private top = 0;
  /** A cache of the last task's arrays, in order. Most trials ask for the same arrays again. */
  private readonly made: Samples[] = [];
  private asked = 0;
  private readonly madeBytes: Uint8Array[] = [];
  private askedBytes = 0;

  private static current: Workspace | undefined;

  /**
   * Runs a pure task, whose arrays are valid until the next task starts. Growing the memory detaches every array in
   * it, so a task that outgrows the memory is started again.
   */
  static run<Result>(task: (workspace: Workspace) => Result): Result {
    const workspace = (Workspace.current ??= new Workspace());
    const effort = effortLeft();
    for (;;) {
      restoreEffort(effort);
      workspace.top = workspace.bottom;
      workspace.asked = workspace.askedBytes = 0;
      try {
        return task(workspace);
      } catch (error) {
        if (error !== GROWN) throw error;
      } finally {
        if (workspace.capacity > KEPT_BYTES) Workspace.current = undefined;
      }
    }
  }

  /** The address of `bytes` uninitialised bytes. */
  reserve(bytes: number): number {
    // Every array is filled once, and most kernels take about as long as that.
    spend(bytes);
    const address = this.top;
    this.top += Math.ceil(bytes / 64) * 64 + PADDING_BYTES;
    if (this.top <= this.capacity) return address;
    try {
      if (this.top > MAX_BYTES) throw new RangeError();
      this.kernels.memory.grow(Math.ceil((Math.min(2 * this.top, MAX_BYTES) - this.capacity) / PAGE_BYTES));
    } catch {
      throw new WbanError("The packet does not fit in memory. Use fewer bits or fewer samples a symbol.");
    }
    this.buffer = this.kernels.memory.buffer;
    this.capacity = this.buffer.byteLength;
    throw GROWN;
  }

  bytes(count: number): Uint8Array {
    const address = this.reserve(count);
    const last = this.madeBytes[this.askedBytes++] as Uint8Array | undefined;
    if (last?.length === count && last.byteOffset === address) return last;
    return (this.madeBytes[this.askedBytes - 1] = new Uint8Array(this.buffer, address, count));
  }

  floats(count: number): Float32Array {
    return new Float32Array(this.buffer, this.reserve(4 * count), count);
  }

  samples(count: number): Samples {
    const re = this.reserve(4 * count);
    const im = this.reserve(4 * count);
    const last = this.made[this.asked++] as Samples | undefined;
    if (last?.re.length === count && last.re.byteOffset === re) return last;
    return (this.made[this.asked - 1] = {
      re: new Float32Array(this.buffer, re, count),
      im: new Float32Array(this.buffer, im, count),
    });
  }

  zeros(count: number): Samples {
    const samples = this.samples(count);
    samples.re.fill(0);
    samples.im.fill(0);
    return samples;
  }

  /** Asking an array for its buffer is slow, so that comes last. */
  private holds(array: Float32Array | Uint8Array): boolean {
    if (array.byteOffset < this.bottom) return false;
    for (let i = Math.max(0, this.asked - RECENT); i < this.asked; i++) if (this.made[i].re === array) return true;
    for (let i = Math.max(0, this.askedBytes - RECENT); i < this.askedBytes; i++)
      if (this.madeBytes[i] === array) return true;
    return array.buffer === this.buffer;
  }

  /** The samples in the kernels' memory. They are copied there, unless they lie there already. */
  resident(samples: Samples): Samples {
    if (this.holds(samples.re)) return samples;
    const copy = this.samples(samples.re.length);
    copy.re.set(samples.re);
    copy.im.set(samples.im);
    return copy;
  }

  /** An array from outside the workspace was checked when it was made. */
  allFinite(values: Float32Array): boolean {
    return values.buffer !== this.buffer || this.kernels.countNonFinite(values.byteOffset, values.length) === 0;
  }

  residentBytes(bytes: Uint8Array): Uint8Array {
    if (this.holds(bytes)) return bytes;
    const copy = this.bytes(bytes.length);
    copy.set(bytes);
    return copy;
  }
}
