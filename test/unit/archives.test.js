const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const { createHash } = require("node:crypto");
const { gzipSync } = require("node:zlib");
const { zipSync } = require("fflate");
const wban = require("../../dist/src");
const { workbook } = require("../support/files");
const { need, onPath } = require("../support/processes");
const { fc, holds } = require("../support/properties");

const DATA = Buffer.from(Float32Array.of(0.5, -1, 0.25, 0).buffer);
const metaOf = (more = {}, captures = []) =>
  Buffer.from(JSON.stringify({ global: { "core:datatype": "cf32_le", "core:sample_rate": 1e6, ...more }, captures }));
const zipOf = (meta) => zipSync({ "a/a.sigmf-meta": meta, "a/a.sigmf-data": DATA });

async function assertWhole(file) {
  const { channels, doubts } = await wban.importFile(file);
  assert.deepEqual([...channels[0].signal.re, ...channels[0].signal.im, ...doubts], [0.5, 0.25, -1, 0]);
}

describe("a SigMF archive", () => {
  const TAR = `import io, sys, tarfile
with tarfile.open(fileobj=sys.stdout.buffer, mode=sys.argv[1], format=int(sys.argv[2])) as tar:
    for kind, content in (("meta", sys.argv[4]), ("data", sys.argv[5])):
        info = tarfile.TarInfo(f"{sys.argv[3]}/{sys.argv[3]}.sigmf-{kind}")
        info.size = len(content) // 2
        tar.addfile(info, io.BytesIO(bytes.fromhex(content)))`;

  for (const [kind, mode, format] of [
    ["pax", "w|", 2],
    ["GNU", "w|", 1],
    ["gzip", "w|gz", 2],
  ]) {
    it(`is read with any name, as Python's tarfile writes it: ${kind}`, async function () {
      const python = onPath("python3");
      need(this, python, "Python");
      const name = `wrist to hip d=0.4 côté ${"x".repeat(60)}`;
      await assertWhole(
        execFileSync(python, ["-c", TAR, mode, format, name, metaOf().toString("hex"), DATA.toString("hex")]),
      );
    });
  }

  // Into a pipe, zipfile writes each CRC after its data.
  const ZIP = `import sys, zipfile
with zipfile.ZipFile(sys.stdout.buffer, "w", zipfile.ZIP_DEFLATED) as archive:
    for kind, content in (("meta", sys.argv[2]), ("data", sys.argv[3])):
        with archive.open(f"a.sigmf-{kind}", "w", force_zip64=sys.argv[1] == "zip64") as part:
            part.write(bytes.fromhex(content))`;

  for (const kind of ["zip", "zip64"]) {
    it(`is read as Python's zipfile streams it: ${kind}`, async function () {
      const python = onPath("python3");
      need(this, python, "Python");
      await assertWhole(execFileSync(python, ["-c", ZIP, kind, metaOf().toString("hex"), DATA.toString("hex")]));
    });
  }

  it("is read from a zip file, with its hash checked", async () => {
    const hashOf = (data) => ({ "core:sha512": createHash("sha512").update(data).digest("hex") });
    await assertWhole(zipOf(metaOf(hashOf(DATA))));
    assert.match((await wban.importFile(zipOf(metaOf(hashOf("other"))))).doubts[0], /do not match core:sha512/);
  });

  it("is in doubt where its captures lie at different frequencies", async () => {
    const captures = (...all) => all.map((hertz, i) => ({ "core:sample_start": i, "core:frequency": hertz }));
    await assertWhole(zipOf(metaOf({}, captures(2402e6, 2402e6))));
    assert.match(
      (await wban.importFile(zipOf(metaOf({}, captures(2402e6, 2480e6))))).doubts[0],
      /2.402 GHz and 2.48 GHz/,
    );
  });

  it("ends in two empty blocks, at any length", () => {
    for (let packetBits = 64; packetBits <= 64 * 24; packetBits += 64) {
      const channel = wban.simulate({ transmitter: { packetBits, samplesPerSymbol: 1 } });
      assert.ok(
        wban
          .toSigmf(channel)
          .subarray(-1024)
          .every((byte) => byte === 0),
        `${packetBits} bits`,
      );
    }
  });

  it("gives its samples or a clear error, wherever it is cut", () => {
    const archive = wban.toSigmf(wban.simulate({ transmitter: { packetBits: 100, samplesPerSymbol: 1 } }));
    const forms = fc.constantFrom(archive, gzipSync(archive));
    return holds(
      fc.asyncProperty(forms, fc.noBias(fc.nat(4000)), (file, length) =>
        wban.importFile(file.subarray(0, length)).then(
          ({ channels }) => assert.equal(channels[0].signal.length, 100),
          (error) => assert.ok(error instanceof wban.WbanError, error.stack),
        ),
      ),
    );
  });
});

describe("a zip archive with a flipped bit", () => {
  const SHEET = [["d (m)", "Gain (dB)"], ...[1, 2, 3].map((metres) => [metres, -50 - metres])];
  const samplesOf = ({ channels: [{ signal }] }) => [...signal.re, ...signal.im];
  const stored = zipSync({ "a.sigmf-meta": metaOf(), "a.sigmf-data": DATA }, { level: 0 });

  for (const [kind, file, numbersOf, numbers] of [
    ["a workbook", workbook({ Gains: SHEET }), ({ points }) => points.map(({ gainDb }) => gainDb), [-51, -52, -53]],
    ["a packed recording", zipOf(metaOf()), samplesOf, [0.5, 0.25, -1, 0]],
    ["a stored recording", stored, samplesOf, [0.5, 0.25, -1, 0]],
  ]) {
    it(`gives the right numbers or a clear error, at any byte of ${kind}`, async () => {
      assert.deepEqual(numbersOf(await wban.importFile(file)), numbers);
      for (let at = 0; at < file.length; at++)
        await wban.importFile(Buffer.from(file).fill(file[at] ^ 1, at, at + 1)).then(
          (read) => assert.deepEqual(numbersOf(read), numbers, `damaged at ${at}`),
          (error) => assert.ok(error instanceof wban.WbanError, error.stack),
        );
    });
  }

  it("is refused with the damaged part and the remedy", () => {
    const at = Buffer.from(stored).indexOf(DATA);
    return assert.rejects(wban.importFile(Buffer.from(stored).fill(1, at, at + 1)), {
      message: /"a\.sigmf-data" fails its checksum.*copy it again/,
    });
  });
});

describe("a binary file", () => {
  it("is unpacked if gzip made it", async () =>
    assert.deepEqual((await wban.importFile(gzipSync("d (m),Gain (dB)\n1,-50"))).points, [
      { distanceMm: 1000, gainDb: -50 },
    ]));

  for (const [file, message] of [
    [Buffer.from("\x89HDF\r\n\x1a\n", "latin1"), /an HDF5 file/],
    [Buffer.from("\x93NUMPY\x01\x00", "latin1"), /a NumPy array.*savetxt/],
    [Buffer.from("\x89PNG\r\n\x1a\n", "latin1").toString(), /a picture/],
    [Buffer.from("\xfd7zXZ\0", "latin1"), /compressed with xz/],
    [zipSync({ "s21.npy": DATA }), /npz/],
    [zipSync({ "a.csv": DATA }), /zip archive of neither/],
    [Buffer.from(Float32Array.from({ length: 500 }, (_, i) => Math.sin(i + 1)).buffer), /binary, of an unknown kind/],
  ]) {
    it(`is named for what it is: ${message.source}`, () => assert.rejects(wban.importFile(file), { message }));
  }

  it("is not unpacked beyond 256 MB @slow", () =>
    assert.rejects(wban.importFile(gzipSync(Buffer.alloc(2 ** 28 + 1), { level: 1 })), /over 256 MB/));
});
