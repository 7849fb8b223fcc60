const assert = require("node:assert/strict");
const seedrandom = require("seedrandom");
const { importFile } = require("../../dist/src");
const { fc, holds } = require("../support/properties");
const { near } = require("../support/statistics");

const pairsOf = ({ points }) => points.map(Object.values);
const PAIRS = [
  [500, -55],
  [1000, -62],
  [2000, -67],
  [3000, -73],
];
/** The four gains under a header. Each column is a function of metres and dB, or a constant. */
const tableOf = (header, ...columns) =>
  [
    header,
    ...PAIRS.map(([mm, gainDb]) =>
      columns.map((column) => (typeof column === "function" ? column(mm / 1000, gainDb) : column)).join(),
    ),
  ].join("\n");
const [metres, gain, loss] = [(m) => m, (_, gainDb) => gainDb, (_, gainDb) => -gainDb];

describe("the meaning of a table's columns", () => {
  for (const [name, file, settings] of [
    ["a cable's loss beside the path's", tableOf("d (m),Cable loss (dB),Path loss (dB)", metres, 2, loss)],
    [
      "an antenna's gain and noise",
      tableOf("d (m),Antenna gain (dBi),Noise power (dBm),Rx power (dBm)", metres, 2, -99, gain),
      { powerDbm: 0 },
    ],
    ["a model beside the measurement", tableOf("d (m),Free space loss (dB),Measured loss (dB)", metres, 40, loss)],
    ["a deviation beside the mean", tableOf("dist_m,rssi_std,rssi_mean", metres, 3, gain), { powerDbm: 0 }],
    [
      "a distance worked out from the RSSI",
      tableOf("rssi_distance_m,rssi,distance_m", 7, gain, metres),
      { powerDbm: 0 },
    ],
    ["a transmitter's level", tableOf("d (m),Tx level (dBm),RSSI", metres, 0, gain)],
    ["subscripts", tableOf("d (m),|S₁₁| (dB),|S₂₁| (dB)", metres, -9, gain)],
    ["a balanced antenna", tableOf("d (m),Sdd11 (dB),Sdd21 (dB)", metres, -9, gain)],
    ["a frequency in a title", tableOf("Distance in m,Gain at 900 MHz", metres, gain)],
    [
      "a time and a frequency beside the distance",
      tableOf("Time (s),Frequency (MHz),Distance (m),S21 (dB)", metres, 2400, metres, gain),
    ],
    ["a unit above the header", tableOf("Distance unit: m\nDistance,Gain", metres, gain)],
    [
      "a column of units",
      tableOf(
        "Distance,Unit,Gain",
        (m) => (m < 2 ? 100 * m : m),
        (m) => (m < 2 ? "cm" : "m"),
        gain,
      ),
    ],
    ["a power in watts", tableOf("Distance (m),RSSI (dBm),Tx power (W)", metres, gain, 0.001)],
    ["Spanish, by number", tableOf("Nota,Pérdida,Distancia", "a", loss, metres), { columns: "3=distance m, 2=loss" }],
    ["Japanese, by title", tableOf("測定\n距離,利得", metres, gain), { columns: "距離=distance (m); 利得=gain dB" }],
    ["no header, by place", tableOf("", 7, metres, 1, gain), { columns: "-, distance m, ignore, gain" }],
    [
      "a choice against the titles",
      tableOf("Distance (cm),Loss (dB),Other", metres, 1, gain),
      { columns: "1=distance m, 3=gain" },
    ],
  ]) {
    it(`is found with ${name}`, async () => {
      const read = await importFile(file, settings);
      assert.deepEqual([pairsOf(read), read.doubts], [PAIRS, []]);
    });
  }

  it("takes feet, inches and milliwatts", async () => {
    const { points } = await importFile('Distance (ft),Received power (mW)\n1,1e-6\n"10 in",1e-5', { powerDbm: 10 });
    [304.8, -70, 254, -60].forEach((value, i) => near(points.flatMap(Object.values)[i], value, 1e-9));
  });

  for (const [name, file, settings] of [
    ["complex numbers in one cell", "2.4,0.006-0.008i\n2.5,(-1e-2+0j)", { unit: "ghz" }],
    ["spaces in titles between semicolons", "Frequenz in GHz;S21 in dB\n2,4;-40,0\n2,5;-40,0"],
    ["a bare comma in a title", "Freq [GHz],dB(S(2,1))\n2.4,-40\n2.5,-40"],
    ["quoted titles between spaces", '#"Frequency / GHz" "S2,1 (d=3) [Magnitude / dB]"\n2.4 -40\n2.5 -40'],
    ["one title over two values", "! Stimulus(Hz), S21 [dB]\n2.4E9, -40, 0\n2.5E9, -40, 0"],
  ]) {
    it(`finds a sweep with ${name}`, async () =>
      near((await importFile(file, settings)).channels[0].pathGain.gainDb, -40, 1e-9));
  }

  it("comes out right when a refusal's advice is followed", async () => {
    for (const file of [
      "f (GHz),Dämpfung (dB)\n2.4,40",
      "f (GHz),Wert\n2.4,-40",
      "f (GHz),Betrag\n2.4,0.01",
      "f (GHz),S21 (1) [Magnitude],S21 (2) [Magnitude]\n2.4,-40,-50",
      "Frequency,Formatted Data,Formatted Data\n2.4e9,0.01,0",
    ]) {
      const { message } = await importFile(file).catch((error) => error);
      near(
        (await importFile(file, { columns: /"([^"]*)"\.$/.exec(message)[1] })).channels[0].pathGain.gainDb,
        -40,
        1e-9,
        file,
      );
    }
  });

  it("is told with the result", async () =>
    assert.deepEqual((await importFile(tableOf("Site,d [m],PL", "a", metres, loss))).importedAs.columns, [
      { number: 2, title: "d [m]", role: "distance", unit: "m" },
      { number: 3, title: "PL", role: "loss", unit: "dB" },
    ]));

  for (const title of [
    "Return loss (dB)",
    "S22 (dB)",
    "VSWR",
    "S21 SWR(U)",
    "S21 Phase(deg)",
    "dB(GainTotal)",
    "Re(Z11),Im(Z11)",
    "Impedance magnitude (Ohm)",
    "Group delay (ns)",
    "S21 Delay(s)",
    "Cable loss (dB)",
    "Realized gain (dB)",
    "dB(PeakGain) []",
    "Tot. Efficiency [Magnitude in dB]",
    "|S₁₁| magnitude (dB)",
    "S-11 magnitude (dB)",
    "Sdd11 Log Mag(dB)",
  ]) {
    it(`never makes a channel of "${title}"`, async () => {
      const file = `Frequency (GHz),${title}\n${[2.4, 2.5].map((ghz) => [ghz, ...title.split(",").map(() => 0.5)]).join("\n")}`;
      for (const settings of [{}, { unit: "ghz", quantity: "gain" }])
        await assert.rejects(importFile(file, settings), /not the/);
    });
  }

  it("is in doubt where a line above the header names a reflection", async () =>
    assert.match(
      (await importFile("Measurement;S11\nFreq. [Hz];Magnitude [dB]\n2400000000;-12,5")).doubts[0],
      /is a reflection/,
    ));

  for (const [file, settings, message] of [
    ["Abstand,Pegel\n1,-50", {}, /"Abstand" and "Pegel", does not say.*columns/],
    ["time (s),rssi 1,rssi 2\n0,-50,-60", {}, /"rssi 1" and "rssi 2" could each be the level.*"2=rssi"/],
    ["RSSI\n-50\n-51", {}, /"row=time 20 ms"/],
    [",hip,chest\nhip,0,50\nchest,50,0", {}, /matrix of links/],
    ["1,2,3\n4,5,6", { columns: "4=gain" }, /^columns: "4" is not one column/],
    ["1,2,3\n4,5,6", { columns: "1=length" }, /^columns: "1=length" names no role/],
    ["1,2,3\n4,5,6", { columns: "1=distance GHz" }, /^columns: "ghz" is not a unit of distance/],
    [
      "2.4,0.1,0.2\n2.5,0.2,0.3",
      { unit: "ghz", quantity: "gain" },
      /a real and an imaginary part, or an amplitude and a phase/,
    ],
    ["f (GHz),Amplitude\n2.4,0.1\n2.5,-0.2", {}, /^Line 3: .* an amplitude is not negative/],
  ]) {
    it(`is refused: ${message.source}`, () => assert.rejects(importFile(file, settings), { message }));
  }

  it("takes no ray's direction for its phase", async () => {
    const { importedAs } = await importFile("Delay (ns),Gain (dB),Angle of arrival (deg)\n2,-50,30\n9,-60,120");
    assert.deepEqual(
      importedAs.columns.map(({ role }) => role),
      ["delay", "gain"],
    );
  });

  it("takes the S parameters from a row over the titles, and doubts a sweep that is headed S11", async () => {
    const { channels } = await importFile(
      ",S11,,S21,\nf (GHz),Mag (dB),Phase (deg),Mag (dB),Phase (deg)\n2.4,-9,10,-40,90",
    );
    near(channels[0].response.im[0], 0.01, 1e-12);
    await assert.rejects(importFile(",S11,\nf (GHz),Mag (dB),Phase (deg)\n2.4,-9,10"), /holds S11/);
    assert.match((await importFile("S11 at the wrist\nf (GHz),Mag (dB)\n2.4,-9")).doubts[0], /is a reflection/);
    assert.deepEqual((await importFile(tableOf("Subject S11\nd (m),Gain", metres, gain))).doubts, []);
  });

  it("takes a squared magnitude for a power", async () => {
    for (const title of ["|S21|^2", "|S21|²", "Magnitude squared"])
      near((await importFile(`f (GHz),${title}\n2.4,1e-4\n2.5,1e-4`)).channels[0].pathGain.gainDb, -40, 1e-9, title);
  });

  it("asks whether a linear gain is of powers or of amplitudes", async () => {
    for (const title of ["Path gain", "Path gain (linear)"])
      await assert.rejects(importFile(`d (m),${title}\n1,1e-4\n2,1e-5`), /"2=gain linear".*"2=amplitude"/);
  });

  it("reads no other unit as dB or dBm", async () => {
    for (const title of ["Received signal (mV)", "RSSI [V]", "Rx level (dBµV)", "rx_power_dBFS", "Attenuation (dB/cm)"])
      await assert.rejects(importFile(`d (m),${title}\n1,3\n2,2`, { powerDbm: 10 }), /which is not read/, title);
  });

  it("takes the transmit power, where there is one, from paths in dBm", async () => {
    const gainOf = async (...given) => (await importFile(...given)).channels[0].pathGain.gainDb;
    near(await gainOf("Delay (ns),Power (dBm)\n2,-40"), -40, 1e-9);
    near(await gainOf("Delay (ns),Power (dBm)\n2,-40", { powerDbm: 10 }), -50, 1e-9);
    near(await gainOf("Delay (ns),Power (dBm),Tx power (dBm)\n2,-40,10"), -50, 1e-9);
  });

  it("reads a log against its time, whatever else it notes", async () => {
    const read = (title, ...cells) =>
      importFile(`time_s,rssi,${title}\n0,-60,${cells[0]}\n1,-70,${cells[1]}`, { powerDbm: 0 });
    for (const title of ["delay_ms", "estimated_distance_m"])
      assert.deepEqual((await read(title, 12, 15)).trace, { timesS: [0, 1], gainsDb: [-60, -70] });
    assert.match((await read("distance_m", 2, 2)).doubts[0], /all at one distance.*"1=time"/);
  });

  it("takes a time in minutes and seconds where its title says so", async () => {
    const timesOf = async (form) => (await importFile(`Time (${form}),Gain\n00:59,-60\n01:01,-70`)).trace.timesS;
    assert.deepEqual(
      [await timesOf("mm:ss"), await timesOf("hh:mm")],
      [
        [0, 2],
        [0, 120],
      ],
    );
  });

  for (const [file, entries] of [
    [tableOf("Nr,Abstand [cm],Dämpfung [dB]", (m) => Math.floor(m) + 1, metres, loss), "3=loss dB"],
    ["№;Расстояние;Потери\n1;10;40\n2;20;47\n3;40;52", "2=distance cm, 3=loss dB"],
    [tableOf("d (m),Pt (dBm),Pr (dBm)", metres, 0, gain), "3=rssi"],
    [tableOf("d (m),RSSI min,RSSI max,RSSI avg", metres, gain, gain, gain), "4=rssi"],
    [tableOf("d (m),Body loss (dB),Path loss (dB)", metres, metres, loss), "3=loss dB"],
    ["Abstand;Verlust;Ort\n1;40;a\n2;47;b\n3;52;c", "1=distance cm, 2=loss dB"],
    ["Abstand;RSSI;LQI\n1;-40;90\n2;-47;70\n3;-52;65", "1=distance cm"],
    ["Zeit;RSSI\n14:59:55;-60\n14:59:56;-62", "1=time"],
    ["2400000000,-40\n2410000000,-42\n2420000000,-41", "1=frequency Hz, 2=gain dB"],
  ]) {
    it(`is advised as "${entries}" under ${file.split("\n")[0]}`, () =>
      assert.rejects(importFile(file), ({ message }) => message.includes(`the like of "${entries}"`)));
  }

  it("can be given for any titles, in any order", () => {
    const titles = fc.array(
      fc.oneof(
        fc.constantFrom("Delay (ns)", "S11", "Phase", "RSSI", "Frequency"),
        fc.stringMatching(/^[a-zäж距]{3,9}$/),
      ),
      { minLength: 4, maxLength: 4 },
    );
    return holds(
      fc.asyncProperty(
        titles,
        fc.shuffledSubarray([0, 1, 2, 3], { minLength: 2, maxLength: 2 }),
        async (words, [at, level]) => {
          const file = tableOf(words.join(), ...words.map((_, i) => (i === at ? metres : i === level ? loss : 5)));
          assert.deepEqual(
            pairsOf(await importFile(file, { columns: `${at + 1}=distance m, ${level + 1}=loss` })),
            PAIRS,
          );
        },
      ),
    );
  });
});

describe("the checks on a table's numbers", () => {
  const LOG = tableOf("Distance (m),RSSI (dBm)", metres, gain);

  it("refuse the logarithm of a distance", () =>
    assert.rejects(importFile(tableOf("log10(distance) (m),Gain (dB)", metres, gain)), /is a logarithm/));

  it("doubt a phase that is the same at every frequency", async () => {
    const { doubts } = await importFile("Frequency (GHz),Gain (dB),Angle (deg)\n4,-50,45\n5,-52,45\n6,-51,45");
    assert.match(doubts.join(), /is 45 at every frequency/);
  });

  it("leave out a summary whose label is not in the first column", async () => {
    const read = await importFile(`${tableOf("Distance (m),Site,Gain (dB)", metres, "chest", gain)}\n2,Average,-64`);
    assert.deepEqual([pairsOf(read), read.importedAs.rowsLeftOut], [PAIRS, 1]);
  });

  for (const [row, reason] of [
    ["4,NP", '"NP" in "RSSI (dBm)"'],
    ["4,", 'no value in "RSSI (dBm)"'],
    ["#N/A,-70", '"#N/A" in "Distance (m)"'],
    ...[127, -999, 0, -1, -128].map((value) => [`4,${value}`, `the placeholder ${value} in "RSSI (dBm)"`]),
    ["4,61", "a gain of +61 dB, which no link has"],
    ["0,-20", "a distance of 0"],
    ["# 4,-70", "being a comment"],
    ["Average,-64", 'being a summary, "Average"'],
    ["6.5,-257", "being the total of the others"],
    ["1.625,-64.25", "being the mean of the others"],
    ["1.625,-64.3", "being the mean of the others"],
    ["Max,-55", 'being a summary, "Max"'],
    ["Mean of all,-64", 'being a summary, "Mean of all"'],
    ["Distance (m),RSSI (dBm)", "repeating the header"],
  ]) {
    it(`leave out "${row}" by its line`, async () => {
      const read = await importFile(`${LOG}\n${row}`, { powerDbm: 0 });
      assert.deepEqual(
        [pairsOf(read), read.doubts, read.importedAs.rowsLeftOut],
        [PAIRS, [`1 row was left out, for ${reason}: line 6.`], 1],
      );
    });
  }

  it("count many in one sentence", async () =>
    assert.match(
      (await importFile(LOG + "\n4,NP".repeat(194), { powerDbm: 0 })).doubts.join(),
      /^194 rows .*: lines 6, 7, 8, 9, 10 and 189 more\.$/,
    ));

  it("keep a loss of 127 dB among its like, and a gain just above 0 dB in doubt", async () => {
    assert.equal((await importFile("d (m),Loss\n1,110\n2,127")).points.length, 2);
    const { points, doubts } = await importFile("d (mm),Gain\n20,1.5\n100,-20\n200,-25");
    assert.deepEqual([points.length, /^Line 2 is a gain of \+1.5 dB/.test(doubts)], [3, true]);
  });

  it("doubt a log of several senders", async () => {
    for (const title of ["nodeId", "Source", "tx_id"])
      assert.match((await importFile(`t (s),${title},Gain\n0,1,-50\n1,2,-70`)).doubts[0], /mixes several links/);
  });

  it("leave out a loss of 0 among real ones, and keep a gain of 0 dB that the others refer to", async () => {
    assert.match((await importFile("d (m),Loss\n1,55\n2,0\n3,64")).doubts[0], /placeholder 0 .* line 3/);
    assert.equal((await importFile("d (m),Gain\n1,0\n2,-9")).points.length, 2);
  });

  it("doubt a distance that an app worked out from the RSSI", async () => {
    const levels = [-60, -67, -62, -71, -65, -58, -74, -62, -69, -64];
    const doubtsOf = async (metresAt) =>
      (
        await importFile(["distance_m,rssi", ...levels.map((dbm, i) => [metresAt(dbm, i), dbm])].join("\n"), {
          powerDbm: 0,
        })
      ).doubts;
    assert.match((await doubtsOf((dbm) => (10 ** ((-59 - dbm) / 20)).toFixed(2)))[0], /worked out from it/);
    assert.deepEqual(await doubtsOf((_, i) => 1 + (i % 3)), []);
  });

  it("account for every row once", () => {
    const rows = fc.array(
      fc.tuple(fc.constantFrom(1, 2.5, 7, 0, "", "NaN"), fc.constantFrom(-51, -63.5, -77, 127, -999, "NP", "", 61)),
    );
    return holds(
      fc.asyncProperty(rows, async (more) => {
        const written = more.filter((row) => row.join("") !== "");
        const { points, importedAs } = await importFile([LOG, ...written].join("\n"), {
          powerDbm: 0,
          quantity: "rssi",
        });
        assert.equal(points.length + importedAs.rowsLeftOut, PAIRS.length + written.length);
      }),
    );
  });

  it("read a negative magnitude in dB, and say so", async () => {
    const { channels, doubts } = await importFile("f (GHz),S21 Magnitude\n2.4,-40\n2.5,-40");
    near(channels[0].pathGain.gainDb, -40, 1e-9);
    assert.match(doubts[0], /no amplitude is, so it was read in dB/);
  });

  it("doubt a phase within ±π unless its unit is chosen", async () => {
    const fileOf = (unit, last) => `f (GHz),S21 (dB),Phase${unit}\n2.4,-20,1.5\n2.5,-20,${last}`;
    for (const [file, settings, radians, doubted] of [
      [fileOf("", -3), {}, 1.5, true],
      [fileOf("", 1), {}, Math.PI / 120, true],
      [fileOf(" (deg)", -3), {}, Math.PI / 120, true],
      [fileOf("", -3), { phaseUnit: "deg" }, Math.PI / 120, false],
      [fileOf("", 1), { phaseUnit: "rad" }, 1.5, false],
    ]) {
      const { channels, doubts } = await importFile(file, settings);
      near(Math.atan2(channels[0].response.im[0], channels[0].response.re[0]), radians, 1e-9);
      assert.equal(/within ±π/.test(doubts.join()), doubted);
    }
  });
});

describe("a sampled impulse response", () => {
  /** 1,016 samples: paths of 0, −6 and −12 dB from `first` on, in complex noise 35 dB down. */
  function responseOf(seed, first) {
    const random = seedrandom(seed);
    const paths = { [first]: 1, [first + 4]: 0.5, [first + 10]: 0.25 };
    const rows = Array.from({ length: 1016 }, (_, i) => {
      const [size, angle] = [0.0178 * Math.sqrt(-Math.log(random())), 2 * Math.PI * random()];
      return [i, 1e-3 * ((paths[i] ?? 0) + size * Math.cos(angle)), 1e-3 * size * Math.sin(angle)];
    });
    return ["Delay (ns),Re,Im", ...rows].join("\n");
  }

  it("is cut at its noise floor, wherever its paths lie", async () => {
    for (const first of [0, 20, 500, 745, 1000]) {
      const { channels, doubts } = await importFile(responseOf(`floor ${first}`, first));
      assert.deepEqual(channels[0].profile.delaysNs, [first, first + 4, first + 10]);
      assert.match(doubts[0], /^1013 of the 1016 samples were left out as noise/);
    }
  });

  it("is cut where the dynamic range says", async () => {
    const count = async (dynamicRangeDb) =>
      (await importFile(responseOf("range", 9), { dynamicRangeDb })).channels[0].profile.re.length;
    assert.deepEqual([await count(9), await count(400)], [2, 1016]);
  });

  it("stays whole where it decays to its end, and may be given in seconds", async () => {
    const rows = Array.from({ length: 200 }, (_, i) => [`${i - 5}e-9`, -60 - i / 5, 7 * i]);
    const { profile } = (await importFile(["Time(s),S21(DB),S21(DEG)", ...rows].join("\n"))).channels[0];
    assert.deepEqual([profile.delaysNs.length, profile.delaysNs[0]], [200, -5]);
  });
});
