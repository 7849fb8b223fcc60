const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { readSigmf } = require("../../dist/src/formats/sigmf");
const { ENCODINGS, sweepFile, workbook } = require("../support/files");
const { fc, holds } = require("../support/properties");
const { nonFiniteIn } = require("../support/statistics");

const MAP = "# A made-up map, côté\n0>1:56,2:40.5\n1>0:55 # back\n";

describe("the Castalia reader", () => {
  for (const [name, save] of Object.entries(ENCODINGS)) {
    it(`reads a map saved with ${name}`, async () => {
      assert.deepEqual(
        (await wban.importFile(save(MAP))).channels.map(({ pathGain }) => pathGain.gainDb),
        [-56, -40.5, -55],
      );
    });
  }

  it("picks one link", async () =>
    assert.equal((await wban.importFile(MAP, { link: "0 > 2" })).channels[0].pathGain.gainDb, -40.5));
  it("gives the line of a bad entry", () =>
    assert.rejects(wban.importFile(`${MAP}2>0:40,5`), { message: /^Line 4: "5" is not a node and a loss/ }));
  it("refuses a link given twice", () =>
    assert.rejects(wban.importFile(`${MAP}0>2:41`), { message: /^Line 4: the link 0>2 is given twice/ }));
});

describe("the SigMF reader", () => {
  const read = (datatype, bytes, more) =>
    readSigmf({ global: { "core:datatype": datatype, "core:sample_rate": 1e6, ...more } }, Buffer.from(bytes));
  const floats = ({ samples }) => [...new Float32Array(new Uint8Array(Buffer.from(samples, "base64")).buffer)];

  for (const [datatype, bytes, expected] of [
    ["cf32_le", [0, 0, 0, 0x3f, 0, 0, 0x80, 0xbf], [0.5, -1]],
    ["cf64_be", [0x3f, 0xe0, 0, 0, 0, 0, 0, 0, 0xbf, 0xf0, 0, 0, 0, 0, 0, 0], [0.5, -1]],
    ["ci16_le", [0, 0x40, 0, 0x80], [0.5, -1]],
    ["ci16_be", [0x40, 0, 0x80, 0], [0.5, -1]],
    ["cu8", [192, 0], [0.5, -1]],
    ["ri8", [64], [0.5, 0]],
  ]) {
    it(`reads ${datatype}`, () => assert.deepEqual(floats(read(datatype, bytes)), expected));
  }

  it("refuses what it would misread", () => {
    assert.throws(() => read("ci16_le", [1, 2, 3]), /no whole number of 4-byte samples/);
    assert.throws(() => read("ci16", [1, 2, 3, 4]), /not a SigMF type/);
    assert.throws(() => read("cu8", [1, 2], { "core:num_channels": 2 }), /num_channels/);
    assert.throws(() => read("cu8", [1, 2], { "core:sample_rate": undefined }), /sample_rate/);
  });
});

describe("any damaged file", () => {
  const small = wban.simulate({
    delayProfile: {},
    transmitter: { packetBits: 4, samplesPerSymbol: 2 },
    convolution: {},
    noise: {},
    receiver: {},
  });
  const points = [100, 200, 400, 800].map((distanceMm, i) => ({ distanceMm, gainDb: -40 - 3 * i - (i % 2) }));
  const SAMPLES = {
    "Touchstone 1": sweepFile([[5, 0.01]], 17),
    "Touchstone 2":
      "[Version] 2.0\n# GHz S DB\n[Number of Ports] 2\n[Matrix Format] Lower\n[Network Data]\n1 0 0 -3 9 0 0\n2 0 0 -4 9 0 0\n[End]",
    table: 'Title\nDistance (cm);Path loss [dB];Note\n10,5;40,5;"a"\n30;52;b\n',
    paths: "Delay (ns),Re,Im\n0,1,0\n2.5,0.1,-0.2\n",
    Castalia: MAP,
    workbook: workbook({
      Data: [
        ["d (m)", "Gain (dB)"],
        [1, -50],
      ],
    }),
    SigMF: wban.toSigmf(small).subarray(0, 3072),
    channel: wban.toJson(small),
    fit: wban.toJson(wban.fit(points)),
  };
  const patch = fc.oneof(
    fc.uint8Array({ maxLength: 3 }),
    fc
      .constantFrom("", "\n", "-", "1e999", ",", ";", '"', "#", "[", "0", " ", "9999999999")
      .map((text) => Buffer.from(text)),
  );
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(3), patch), { minLength: 1, maxLength: 3 });

  for (const [name, sample] of Object.entries(SAMPLES)) {
    it(`gives finite numbers or a clear error: ${name}`, () =>
      holds(
        fc.asyncProperty(edits, async (changes) => {
          const file = changes.reduce((bytes, [place, cut, added]) => {
            const at = place % bytes.length;
            return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + cut)]);
          }, Buffer.from(sample));
          const result = await wban
            .importFile(file)
            .catch((error) => assert.ok(error instanceof wban.WbanError, error.stack));
          assert.equal(nonFiniteIn(result), undefined);
        }),
        600,
      ));
  }
});
