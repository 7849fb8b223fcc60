import { spend } from "../base/effort";
import { WbanError, messageOf, quote } from "../base/errors";
import { checkSampleCount } from "../base/limits";
import { isRecord } from "../base/objects";
import { withPrefix } from "../base/units";
import type { Signal } from "../link/channel/types";
import type { Measurement } from "../measurement/imported";
import { parseJson } from "./json";
import { readTar, writeTar, type ArchivedFile } from "./tar";
import { textOf, type Warn } from "./text";
import { newHash } from "../platform/bytes";

const DATATYPE = /^([rc])(f32|f64|[iu]32|[iu]16|[iu]8)(_le|_be)?$/;

interface Meta {
  readonly global: Record<string, unknown>;
  readonly captures?: unknown;
}

export const isSigmfMeta = (json: unknown): json is Meta =>
  isRecord(json) && isRecord(json.global) && "core:datatype" in json.global;

/** Reads one value. Integers are scaled to ±1 at full scale. */
function readerOf(type: string, view: DataView, little: boolean): (at: number) => number {
  const readers: Record<string, (at: number) => number> = {
    f32: (at) => view.getFloat32(at, little),
    f64: (at) => view.getFloat64(at, little),
    i32: (at) => view.getInt32(at, little) / 2 ** 31,
    i16: (at) => view.getInt16(at, little) / 2 ** 15,
    i8: (at) => view.getInt8(at) / 2 ** 7,
    u32: (at) => view.getUint32(at, little) / 2 ** 31 - 1,
    u16: (at) => view.getUint16(at, little) / 2 ** 15 - 1,
    u8: (at) => view.getUint8(at) / 2 ** 7 - 1,
  };
  return readers[type];
}

function checkLayout({ global, captures }: Meta): void {
  const headers =
    Array.isArray(captures) && captures.some((capture) => isRecord(capture) && capture["core:header_bytes"]);
  if (headers || global["core:trailing_bytes"])
    throw new WbanError(
      "The SigMF data file has header or trailing bytes, which are not read. Save the samples alone.",
    );
  const channels = global["core:num_channels"] ?? 1;
  if (channels !== 1)
    throw new WbanError(
      `core:num_channels: ${quote(channels)} is more than the one signal that can be sent. Save one channel.`,
    );
}

function frequenciesOf({ captures }: Meta): number[] {
  const all = (Array.isArray(captures) ? captures : []).filter(isRecord).map((one) => one["core:frequency"]);
  return [...new Set(all.filter((hertz) => typeof hertz === "number"))];
}

function checkContent(meta: Meta, data: Uint8Array, warn: Warn): void {
  const hash = meta.global["core:sha512"];
  if (typeof hash === "string" && hash.toLowerCase() !== newHash("sha512").update(data).digest("hex"))
    warn("The samples do not match core:sha512: they are damaged, or those of another recording. Copy it again.");
  const [first, second] = frequenciesOf(meta);
  if (second === undefined) return;
  const both = [first, second].map((hertz) => withPrefix(hertz, "Hz", 7)).join(" and ");
  warn(
    `The recording's captures lie at different frequencies, such as ${both}, and are sent as one. Save one capture.`,
  );
}

/** A recording, from its metadata and its data file. */
export function readSigmf(meta: unknown, data: Uint8Array, warn: Warn): Measurement {
  if (!isSigmfMeta(meta))
    throw new WbanError("The SigMF metadata has no global core:datatype. Give the .sigmf-meta file of the recording.");
  checkLayout(meta);
  const datatype = meta.global["core:datatype"];
  const [, domain, type, order] = (typeof datatype === "string" && DATATYPE.exec(datatype)) || [];
  if (!type || (!order && !type.endsWith("8")))
    throw new WbanError(`core:datatype: ${quote(datatype)} is not a SigMF type, such as cf32_le or ci16_le.`);
  const sampleRateHz = meta.global["core:sample_rate"];
  if (typeof sampleRateHz !== "number")
    throw new WbanError(`core:sample_rate: ${quote(sampleRateHz)} is not a rate. Add the rate in Hz to the metadata.`);

  const width = Number(type.slice(1)) / 8;
  const stride = domain === "c" ? 2 * width : width;
  if (data.length % stride !== 0) {
    throw new WbanError(
      `The SigMF data has ${data.length} bytes, which is no whole number of ${stride}-byte samples. It may have been cut short.`,
    );
  }
  const count = data.length / stride;
  checkSampleCount(count, "Cut the recording.");
  checkContent(meta, data, warn);
  const read = readerOf(type, new DataView(data.buffer, data.byteOffset, data.length), order !== "_be");
  const samples = interleaved(
    count,
    (n) => read(n * stride),
    (n) => (domain === "c" ? read(n * stride + width) : 0),
  );
  return { kind: "signal", sampleRateHz, frequencyHz: frequenciesOf(meta).at(0), samples: samples.toString("base64") };
}

function interleaved(count: number, re: (n: number) => number, im: (n: number) => number): Buffer {
  spend(50 * count);
  const bytes = Buffer.alloc(8 * count);
  for (let n = 0; n < count; n++) {
    bytes.writeFloatLE(re(n), 8 * n);
    bytes.writeFloatLE(im(n), 8 * n + 4);
  }
  return bytes;
}

/** A .sigmf archive, which is a tar file. */
export function readSigmfArchive(archive: Uint8Array, warn: Warn): Measurement {
  let files: ArchivedFile[];
  try {
    files = readTar(archive);
  } catch (error) {
    throw new WbanError(`The SigMF archive is broken (${messageOf(error)}). It may have been cut short.`);
  }
  return readSigmfFiles(files, warn);
}

/** The two files of one recording, among those of an archive. */
export function readSigmfFiles(all: readonly ArchivedFile[], warn: Warn): Measurement {
  // macOS adds a "._" twin of each file.
  const files = all.filter(({ name }) => !/(^|\/)\._/.test(name));
  const [metas, datas] = ["meta", "data"].map((kind) =>
    files.filter(({ name }) => name.toLowerCase().endsWith(`.sigmf-${kind}`)),
  );
  if (metas.length !== 1 || datas.length !== 1) {
    throw new WbanError(
      `The archive holds ${metas.length} .sigmf-meta and ${datas.length} .sigmf-data files. Give an archive of one recording.`,
    );
  }
  return readSigmf(parseJson(textOf(metas[0].data)), datas[0].data, warn);
}

export function writeSigmfArchive(
  signal: Signal,
  name: string,
  about: { recorder: string; description: string; frequencyHz?: number },
): Uint8Array {
  const meta = {
    global: {
      "core:datatype": "cf32_le",
      "core:sample_rate": signal.sampleRateHz,
      "core:version": "1.0.0",
      "core:recorder": about.recorder,
      "core:description": about.description,
    },
    captures: [{ "core:sample_start": 0, "core:frequency": about.frequencyHz }],
    annotations: [],
  };
  return writeTar([
    { name: `${name}/${name}.sigmf-meta`, data: Buffer.from(JSON.stringify(meta, null, 2)) },
    {
      name: `${name}/${name}.sigmf-data`,
      data: interleaved(
        signal.length,
        (n) => signal.re[n],
        (n) => signal.im[n],
      ),
    },
  ]);
}
