const assert = require("node:assert/strict");
const { convolve, convolveSpaced } = require("../../dist/src/dsp/convolve");
const { correlate } = require("../../dist/src/dsp/correlate");
const { spaced } = require("../../dist/src/dsp/samples");
const { shapePulses } = require("../../dist/src/dsp/shaping");
const { Workspace } = require("../../dist/src/dsp/workspace");
const { despread, spread } = require("../../dist/src/phy/codes/spreading");
const { RandomStream } = require("../../dist/src/random/stream");
const { fc, holds } = require("../support/properties");
const { near, powers, sum } = require("../support/statistics");

/** Random samples, of which only every `every`th is not zero. */
function samples(seed, length, every = 1, real = false) {
  const stream = new RandomStream([seed, length]);
  const part = (used) => Float32Array.from({ length }, (_, n) => (used && n % every === 0 ? stream.normal() : 0));
  return { re: part(true), im: part(!real) };
}

function plainConvolution(x, h, stride = 1, length = (x.re.length - 1) * stride + h.re.length) {
  const y = { re: new Float64Array(length), im: new Float64Array(length) };
  for (let k = 0; k < x.re.length; k++) {
    for (let j = 0; j < h.re.length; j++) {
      y.re[k * stride + j] += x.re[k] * h.re[j] - x.im[k] * h.im[j];
      y.im[k * stride + j] += x.re[k] * h.im[j] + x.im[k] * h.re[j];
    }
  }
  return y;
}

function plainCorrelation(y, t, { start, stride, count }) {
  const z = { re: new Float64Array(count), im: new Float64Array(count) };
  for (let k = 0; k < count; k++) {
    for (let j = 0; j < t.re.length; j++) {
      const [re, im] = [y.re[start + k * stride + j] ?? 0, y.im[start + k * stride + j] ?? 0];
      z.re[k] += re * t.re[j] + im * t.im[j];
      z.im[k] += im * t.re[j] - re * t.im[j];
    }
  }
  return z;
}

/** Runs on memory full of NaN, as a kernel that read past an array's end would show. */
function assertAgrees(task, expected, filter) {
  Workspace.run((workspace) => workspace.floats(2 ** 18).fill(NaN));
  const actual = Workspace.run((workspace) => Object.values(task(workspace)).map((part) => part.slice()));
  const tolerance = 2e-5 * Math.sqrt(sum(powers(filter)));
  [expected.re, expected.im].forEach((part, which) => {
    assert.equal(actual[which].length, part.length);
    part.forEach(
      (value, n) =>
        Math.abs(actual[which][n] - value) <= tolerance || near(actual[which][n], value, tolerance, `sample ${n}`),
    );
  });
}

/** Both parts as lists, with no negative zeros. */
function copied(task) {
  Workspace.run((workspace) => workspace.floats(2 ** 18).fill(NaN));
  return Workspace.run((workspace) =>
    Object.values(task(workspace)).map((part) => Array.from(part, (value) => value + 0)),
  );
}

const size = (max) => fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max }));
const spacing = fc.constantFrom(1, 1, 3, 16, 64);

describe("the filter kernels", () => {
  it("convolve as a plain loop does: dense, sparse and long", () => {
    holds(
      fc.property(
        fc.nat(),
        size(5000),
        size(900),
        spacing,
        spacing,
        fc.boolean(),
        (seed, length, taps, every, tapEvery, real) => {
          const [x, h] = [samples(seed, length, every, real), samples(seed + 1, taps, tapEvery)];
          assertAgrees((workspace) => convolve(workspace, x, h), plainConvolution(x, h), h);
        },
      ),
    );
  });

  it("use the FFT for a long dense response, and not for impulses", () => {
    const usesFft = (x, h) =>
      Workspace.run((workspace) => {
        let used = false;
        // The real workspace must be the one that grows.
        convolve(workspace, x, h);
        workspace.top = workspace.bottom;
        const kernels = { ...workspace.kernels, convolveByFft: () => (used = true) };
        convolve(Object.create(workspace, { kernels: { value: kernels } }), x, h);
        return used;
      });
    assert.equal(usesFft(samples(1, 8000), samples(2, 500)), true);
    assert.equal(usesFft(samples(1, 8000, 64), samples(2, 500)), false);
    // The response of a long profile, and so the equaliser's signal, may end in a long silence.
    const quietAtTheEnd = samples(1, 200_000);
    for (const part of [quietAtTheEnd.re, quietAtTheEnd.im]) part.fill(0, -5000);
    assert.equal(usesFft(quietAtTheEnd, samples(2, 5000)), true);
  });

  it("correlate as a plain loop does, past both ends of the signal", () => {
    const place = fc.record({
      start: fc.integer({ min: -40, max: 40 }),
      stride: fc.integer({ min: 1, max: 9 }),
      count: size(600),
    });
    holds(
      fc.property(fc.nat(), size(3000), size(900), place, (seed, length, taps, where) => {
        const [y, t] = [samples(seed, length), samples(seed + 1, taps)];
        assertAgrees((workspace) => correlate(workspace, y, t, where), plainCorrelation(y, t, where), t);
      }),
    );
  });

  it("shape pulses as a plain loop does", () => {
    holds(
      fc.property(fc.nat(), size(200), size(70), size(12), (seed, count, taps, stride) => {
        const [symbols, pulse] = [samples(seed, count), samples(seed + 1, taps, 1, true)];
        const expected = plainConvolution(symbols, pulse, stride, (count - 1) * stride + Math.max(stride, taps));
        assertAgrees(
          (workspace) => shapePulses(workspace, workspace.resident(symbols), stride, pulse),
          expected,
          pulse,
        );
      }),
    );
  });

  it("correlate with a real filter at four samples a symbol", () => {
    holds(
      fc.property(fc.nat(), size(900), size(70), size(200), (seed, length, taps, count) => {
        const [y, t, where] = [samples(seed, length), samples(seed + 1, taps, 1, true), { start: 0, stride: 4, count }];
        assertAgrees((workspace) => correlate(workspace, y, t, where), plainCorrelation(y, t, where), t);
      }),
    );
  });

  it("shape a pulse of 17 symbols to the last bit, also where signs and zeros take turns", () => {
    const strides = fc.constantFrom(4, 8, 32);
    holds(
      fc.property(fc.nat(), size(300), strides, size(300), size(300), (seed, count, stride, lead, odd) => {
        const [symbols, pulse] = [samples(seed, count), samples(seed + 1, 16 * stride + 1, 1, true)];
        for (let k = lead; k < count; k++) {
          if (k === odd) continue;
          symbols.re[k] = k % 2 ? 0 : 0.7 * Math.sign(symbols.re[k]);
          symbols.im[k] = k % 2 ? 0.7 * Math.sign(symbols.im[k]) : 0;
        }
        const shaped = copied((workspace) => shapePulses(workspace, workspace.resident(symbols), stride, pulse));
        [symbols.re, symbols.im].forEach((values, part) => {
          const expected = new Float32Array((count + 15) * stride + 1);
          values.forEach((value, k) =>
            pulse.re.forEach((tap, j) => (expected[k * stride + j] += Math.fround(value * tap))),
          );
          assert.deepEqual(
            shaped[part],
            Array.from(expected, (value) => value + 0),
          );
        });
      }),
    );
  });

  it("convolve impulses without the zeros between them to the same last bit", () => {
    holds(
      fc.property(
        fc.nat(),
        size(600),
        size(900),
        spacing,
        spacing,
        spacing,
        (seed, count, taps, stride, every, tapEvery) => {
          const [x, h] = [samples(seed, count, every), samples(seed + 1, taps, tapEvery)];
          assert.deepEqual(
            copied((workspace) => convolveSpaced(workspace, x, stride, h)),
            copied((workspace) => convolve(workspace, spaced(workspace, workspace.resident(x), stride), h)),
          );
        },
      ),
    );
  });
});

describe("spreading", () => {
  it("repeats each block, and takes the mean of each symbol's repeats", () => {
    holds(
      fc.property(fc.nat(), fc.integer({ min: 2, max: 64 }), size(5), (seed, factor, blocks) => {
        const sourceOf = (at) => factor * Math.floor(at / factor ** 2) + (at % factor);
        const labels = Uint8Array.from({ length: factor * blocks }, (_, k) => (k * 7 + seed) % 16);
        const sent = Workspace.run((workspace) => [...spread(workspace, workspace.residentBytes(labels), factor)]);
        assert.deepEqual(
          sent,
          Array.from({ length: labels.length * factor }, (_, at) => labels[sourceOf(at)]),
        );

        const received = samples(seed, sent.length);
        const means = [received.re, received.im].map((part) => {
          const sums = new Float32Array(labels.length);
          part.forEach((value, at) => (sums[sourceOf(at)] += value / factor));
          return [...sums];
        });
        assert.deepEqual(
          copied((workspace) => despread(workspace, workspace.resident(received), factor)),
          means,
        );
      }),
    );
  });
});
