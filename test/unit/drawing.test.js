const assert = require("node:assert/strict");
const { chartSvg, liveOption } = require("../../dist/src/charts/draw/picture");
const { shortened } = require("../../dist/src/charts/draw/shorten");
const { FILE_SIZE, LIGHT } = require("../../dist/src/charts/theme");
const { fc, holds } = require("../support/properties");

const textsOf = (chart, size) =>
  [...chartSvg(chart, LIGHT, size).matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) => text);

function assertDrawn(chart, expected) {
  const texts = textsOf(chart);
  for (const text of expected) assert.ok(texts.includes(text), `"${text}" is not among ${texts.join(" | ")}`);
}

const xy = (x, y, series) => ({ kind: "xy", title: "Curve", x, y, series });
const line = (points, more) => ({ name: "", mark: "line", colour: 0, points, ...more });

/** A chart with these values along its x axis. Its y axis has only negative ticks. */
const along = (x, values) => xy(x, { label: "Gain (dB)" }, [line(values.map((value, i) => [value, -70 - i]))]);

/** The tooltip of the first point of the last series. */
function tooltipOf(chart) {
  const { tooltip, series } = liveOption(chart, LIGHT, FILE_SIZE);
  return tooltip.formatter({ seriesName: "", data: series.at(-1).data[0] });
}

describe("prefixes on drawn axes", () => {
  for (const [label, values, expected] of [
    ["Data rate (b/s)", [8000, 56_000], ["Data rate (kb/s)", "10", "50"]],
    ["Frequency (Hz)", [2.4e9, 2.48e9], ["Frequency (GHz)", "2.4", "2.48"]],
    ["Offset (Hz)", [-4e5, 4e5], ["Offset (kHz)", "−400", "0", "400"]],
    ["Air time (s)", [0.0001, 0.0004], ["Air time (µs)", "100", "400"]],
    ["Time (s)", [0, 0.04], ["Time (ms)", "5", "40"]],
    ["Throughput (kb/s)", [0.001, 0.008], ["Throughput (b/s)", "1", "8"]],
    ["Mean current (µA)", [0, 16_000], ["Mean current (mA)", "2", "16"]],
    ["Distance (mm)", [0, 28_183], ["Distance (m)", "5", "25"]],
    ["Time (ms)", [0, 60_000], ["Time (s)", "10", "60"]],
  ])
    it(`write ${values.join(" to ")} of ${label} as ${expected[0]}`, () =>
      assertDrawn(along({ label }, values), expected));

  it("leave readable numbers and other units alone", () => {
    assertDrawn(along({ label: "Data rate (b/s)" }, [1000, 9999]), ["Data rate (b/s)", "4000"]);
    assertDrawn(along({ label: "Time (s)" }, [0.01, 0.05]), ["Time (s)", "0.03"]);
    assertDrawn(along({ label: "Distance (mm)" }, [100, 2000]), ["Distance (mm)", "2000"]);
    assertDrawn(along({ label: "Time (s)" }, [0, 0]), ["Time (s)"]);
    assertDrawn(along({ label: "Data rate (b/s)" }, [0.001, 0.004]), ["Data rate (b/s)"]);
    for (const unit of ["dB", "dBm", "%", "days", "dBm/Hz", "mAh", "bits"])
      assertDrawn(along({ label: `Size (${unit})` }, [0, 80_000]), [`Size (${unit})`, "40000"]);
  });

  it("keep both ends of a log axis readable", () => {
    assertDrawn(along({ label: "Rate (Hz)", log: true }, [1e4, 1e7]), ["Rate (MHz)", "0.01", "10"]);
    assertDrawn(along({ label: "Rate (Hz)", log: true }, [1e5, 1e6]), ["Rate (MHz)", "0.1", "0.2", "1"]);
    assertDrawn(along({ label: "Rate (Hz)", log: true }, [100, 2e6]), ["Rate (kHz)", "0.1", "1000"]);
    assertDrawn(along({ label: "Latency (ms)", log: true }, [0.5, 20_000]), ["Latency (ms)"]);
  });

  it("take fixed ends in the label's own unit, and choose the prefix by them", () => {
    const rate = (fixed) => along({ label: "Data rate (b/s)", fixed }, [8000, 56_000]);
    assertDrawn(rate({ min: 15_000, max: 45_000 }), ["Data rate (kb/s)", "15", "45"]);
    assertDrawn(rate({ min: 0, max: 9000 }), ["Data rate (b/s)", "9000"]);
    assertDrawn(rate({ max: 4e6 }), ["Data rate (Mb/s)", "4"]);
    assertDrawn(rate({ min: 1e9 }), ["Data rate (kb/s)", "50"]);
  });

  it("reach the y axis, error bars and tooltips, and do not change the chart", () => {
    const chart = xy({ label: "Data rate (b/s)" }, { label: "Air time (s)" }, [
      line([[56_000, 4e-4, 3e-4, 5e-4]], { mark: "estimates" }),
    ]);
    const before = structuredClone(chart);
    assertDrawn(chart, ["Air time (µs)", "300", "500"]);
    assert.equal(tooltipOf(chart), "Data rate (kb/s): 56\nAir time (µs): 400 (300 to 500)");
    assert.deepEqual(chart, before);
  });

  it("reach categories only if all are numbers", () => {
    const rates = (categories) => along({ label: "Data rate (b/s)", categories }, [0, 1]);
    assert.match(tooltipOf(rates(["8000", "121400"])), /^Data rate \(kb\/s\): 8\n/);
    assertDrawn(rates(["8000", "121400"]), ["Data rate (kb/s)", "8", "121.4"]);
    assertDrawn(rates(["auto", "121400"]), ["Data rate (b/s)", "auto", "121400"]);
  });

  it("reach a heat map's axes, values and target, and name the values' unit", () => {
    const heat = {
      kind: "heat",
      title: "Mean current (µA)",
      x: { label: "Frequency (Hz)", categories: ["4e+8", "2.4e+9"] },
      y: { label: "Slot (s)", categories: ["5e-4"] },
      value: { label: "Mean current (µA)" },
      target: 20_000,
      cells: [
        [0, 0, 12_000, 0],
        [1, 0, 48_000, 0],
      ],
    };
    assertDrawn(heat, ["Mean current (mA)", "Frequency (GHz)", "0.4", "2.4", "Slot (µs)", "500", "12", "48"]);
    assert.equal(tooltipOf(heat), "Frequency (GHz): 0.4\nSlot (µs): 500\nMean current (mA): 12");
    assert.equal(chartSvg(heat).match(/stroke="#ff3b30"/g)?.length, 2, "between the cells, and on the bar");
    assertDrawn({ ...heat, title: "Mine" }, ["Mine", "Mean current (mA)"]);
  });
});

describe("long names", () => {
  const SHARED = "Left wrist to right hip, hospital room, walking slowly";
  const NAMES = [`${SHARED}, Power -10 dBm`, `${SHARED}, Power -12 dBm`];
  const sizeOf = (text) => [...text].length;

  it("stay different if they were, stay equal if they were, and fit", () => {
    const piece = fc.constantFrom("a", "b", " ", "…", " #2", "\n", "\0", "😀", "😁", "\ud83d", "a".repeat(30), SHARED);
    const text = fc.array(piece, { maxLength: 5 }).map((pieces) => pieces.join(""));
    const lists = fc
      .tuple(text, fc.array(text, { maxLength: 20 }), text)
      .map(([start, middles, end]) => middles.map((middle) => start + middle + end));
    holds(
      fc.property(lists, fc.integer({ min: 8, max: 60 }), (names, longest) => {
        const results = shortened(names, longest);
        assert.deepEqual(
          results.map((result) => results.indexOf(result)),
          names.map((name) => names.indexOf(name)),
        );
        for (const [i, result] of results.entries()) {
          assert.ok(sizeOf(result) <= longest && !/[\p{Cc}\p{Cs}]/u.test(result), result);
          if (sizeOf(names[i]) <= longest && !/[\p{Cc}\p{Cs}]/u.test(names[i])) assert.equal(result, names[i]);
        }
      }),
    );
  });

  it("keep the word in which they differ, wherever it stands", () => {
    const words = fc.array(fc.constantFrom("hospital", "room,", "to", "walking"), { maxLength: 20 });
    const numbers = fc.uniqueArray(fc.integer({ min: -999, max: 999 }), { minLength: 2, maxLength: 12 });
    holds(
      fc.property(words, numbers, words, (before, values, after) => {
        const names = values.map((value) => [...before, value, ...after].join(" "));
        for (const [i, result] of shortened(names, 28).entries())
          assert.deepEqual(result.match(/-?\d+/g), [String(values[i])], result);
      }),
    );
  });

  it("keep two differences that lie far apart, and mark what is dropped", () => {
    const names = ["Chest", "Ankle"].flatMap((site) => NAMES.map((name) => `${site} ${name}`));
    const results = shortened(names, 28);
    assert.match(results[0], /^Chest .*….*Power -10 dBm$/);
    assert.match(results[3], /^Ankle .*….*Power -12 dBm$/);
  });

  it("have an entry and a colour each in the legend", () => {
    const series = NAMES.map((name, colour) => line([[colour, 1]], { name, colour }));
    const chart = xy({ label: "x" }, { label: "y" }, series);
    assert.equal(textsOf(chart).filter((text) => /Power -1[02] dBm$/.test(text)).length, 2);
    assert.deepEqual(
      liveOption(chart, LIGHT, FILE_SIZE).legend.data.map(({ itemStyle }) => itemStyle.color),
      LIGHT.palette.slice(0, 2),
    );
  });

  it("stay different as lanes and as categories", () => {
    const [named, plain] = [{ label: "", categories: NAMES }, { label: "" }];
    const heat = { kind: "heat", title: "", x: { label: "", categories: ["1"] }, y: named, value: plain };
    const series = [line([[0, 0]]), line([[1, 1]])];
    for (const chart of [xy(plain, named, series), xy(named, plain, series), { ...heat, cells: [[0, 0, 1, 0]] }])
      assert.match(textsOf(chart, { width: 440, height: 300 }).sort().join(), /^(?=.*-10)(?=.*-12)/);
  });
});

describe("a subtitle", () => {
  const wordsOf = (count) => Array.from({ length: count }, (_, i) => `word${i}`).join(" ");
  const chartWith = (subtitle) => ({ ...along({ label: "x" }, [0, 1]), subtitle });
  const linesOf = (subtitle, width) =>
    textsOf(chartWith(subtitle), { width, height: 400 }).filter((text) => text.includes("word"));

  it("wraps onto a second line, and in a wide picture onto a third", () => {
    for (const [count, width, lines] of [
      [5, 440, 1],
      [16, 440, 2],
      [32, 600, 3],
    ]) {
      const drawn = linesOf(wordsOf(count), width);
      assert.deepEqual([drawn.length, drawn.join(" ")], [lines, wordsOf(count)]);
    }
    assert.equal(linesOf("word".repeat(25), 440).join(""), "word".repeat(25));
  });

  it("is cut only in its last line", () => {
    const cuts = (width) => linesOf(wordsOf(55), width).map((text) => text.endsWith("..."));
    assert.deepEqual(cuts(599), [false, true]);
    assert.deepEqual(cuts(600), [false, false, true]);
  });

  it("moves the plot area down by a line for each line", () => {
    const topOf = (count) => liveOption(chartWith(wordsOf(count)), LIGHT, { width: 600, height: 400 }).grid.top;
    const font = 11;
    assert.ok(topOf(20) >= topOf(5) + font && topOf(32) >= topOf(20) + font);
  });
});

describe("a picture with nothing to draw", () => {
  it("has every line of a long explanation under its title", () => {
    const note = { kind: "note", title: "Nothing to draw", subtitle: "Wire it after a sweep. ".repeat(15) };
    const heights = [...chartSvg(note, LIGHT, { width: 340, height: 240 }).matchAll(/<text[^>]*>/g)].map(
      ([tag]) => Number(/ y="(.*?)"/.exec(tag)?.[1] ?? 0) + Number(/translate\(\S+ (.*?)\)/.exec(tag)[1]),
    );
    assert.ok(heights.length > 4 && heights.at(-1) < 230);
    heights.slice(1).forEach((y, i) => assert.ok(y >= heights[i] + 10, heights.join()));
  });
});
