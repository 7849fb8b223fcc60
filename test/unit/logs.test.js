const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { importFile } = require("../../dist/src");
const { workbook } = require("../support/files");
const { near } = require("../support/statistics");

const caseOf = (name) => readFileSync(join(__dirname, "../cases", name));
const range = (length) => Array.from({ length }, (_, i) => i);
const refusalOf = (...given) =>
  importFile(...given).then(
    () => assert.fail("the file was read"),
    ({ message }) => (assert.ok(message.length <= 300, message), message),
  );

const LEVELS = [-66, -71, -68, -80, -64, -73];
const TRACE = { timesS: [0, 0.5, 1, 1.5, 2, 2.5], gainsDb: LEVELS };
const linesOf = (write) => LEVELS.map((dbm, i) => write(500 * i, dbm, i)).join("\n");
const clock = (ms) => `09:00:0${(ms / 1000).toFixed(3)}`;

describe("a log of named values", () => {
  it("is read by its names, or by their places", async () => {
    for (const settings of [{}, { format: "table", columns: "1=time ms, 2=rssi", powerDbm: 0 }]) {
      const { trace, doubts } = await importFile(caseOf("named-values-a.txt"), settings);
      assert.deepEqual([trace.gainsDb.length, trace.gainsDb[0], trace.timesS[11], doubts], [12, -66, 5.5, []]);
    }
  });

  for (const write of [
    (ms, dbm) => `t_ms=${ms} rssi=${dbm} lqi=90`,
    (ms, dbm) => `time_s = ${ms / 1000}; RSSI = ${dbm},0; mac = AA:01:FE:22:10:0B`.replace(".", ","),
    (ms, dbm) => `Time: ${ms} ms, RSSI: ${dbm} dBm, Tx power: 0 dBm`,
    (ms, dbm) => `Time (ms): ${ms} RSSI (dBm): ${dbm}`,
    (ms, dbm) => `t_ms:${ms}\trssi:${dbm}`,
    (ms, dbm) => `\x1b[0;32mt_ms=${ms} rssi=${dbm}\x1b[0m`,
    (ms, dbm) => `t_ms=${ms}|rssi=${dbm}|`,
    (ms, dbm) => `<t_ms=${ms} rssi=${dbm}>`,
    (ms, dbm) => `{'t_ms': ${ms}, 'rssi': ${dbm}, 'site': 'left wrist'}`,
    (ms, dbm) => `{"t_ms":${ms},"rssi":${dbm}}`,
    (ms, dbm) => `${clock(ms)} -> RSSI: ${dbm}`,
    (ms, dbm) => `[2024-02-03 ${clock(ms)}] INFO rx: rssi=${dbm} len=20`,
    (ms, dbm) => `time=2024-02-03T${clock(ms)}Z rssi=${dbm}dBm`,
    (ms, dbm, i) => (i % 3 === 2 ? `rssi=${dbm}, t_ms=${ms}` : `t_ms=${ms}, rssi=${dbm}`),
  ]) {
    it(`is read from lines like ${JSON.stringify(write(500, -71, 1))}`, async () =>
      assert.deepEqual((await importFile(linesOf(write), { powerDbm: 0 })).trace, TRACE));
  }

  it("is read from a workbook, and against distance", async () => {
    const rows = [1, 2, 4].map((m) => [`d=${m} m`, `loss=${50 + m}`]);
    assert.deepEqual((await importFile(workbook({ Log: rows }))).points[2], { distanceMm: 4000, gainDb: -54 });
  });

  it("leaves out its other lines by their numbers", async () => {
    const file = linesOf(
      (ms, dbm, i) => `t_ms=${ms} rssi=${dbm}${["", "\nreconnecting", "\nt_ms=1200 vbat=3.1"][i] ?? ""}`,
    );
    const { trace, doubts } = await importFile(file, { powerDbm: 0 });
    assert.deepEqual(trace, TRACE);
    assert.match(doubts.join(), /line 3\..*no value in "rssi": line 5/);
  });

  it("may still be read by counting its words as columns", async () => {
    const file = linesOf((ms, dbm) => `n: ${ms} rssi: ${dbm} lqi: 90 ch: 37`);
    for (const columns of ["2=time ms, 4=rssi", "1=time ms, 2=rssi"])
      assert.deepEqual((await importFile(file, { columns, powerDbm: 0 })).trace, TRACE);
  });

  it("counts the columns of its readings, though other lines are more", async () => {
    const file = linesOf((ms, dbm) => `t=${ms} rssi=${dbm}${`\nt=${ms} temp=21`.repeat(2)}`);
    assert.deepEqual((await importFile(file, { columns: "1=time ms, 2=rssi", powerDbm: 0 })).trace, TRACE);
  });

  it("is read by counting where only spaces follow the names", async () => {
    const file = linesOf((ms, dbm) => `time ${ms} rssi ${dbm}`);
    assert.deepEqual((await importFile(file, { columns: "2=time ms, 4=rssi", powerDbm: 0 })).trace, TRACE);
  });

  it("is not a table under a few settings", async () => {
    const { trace } = await importFile(`Gain: 3 dB\nGain: 4 dB\n${linesOf((_, dbm) => `${dbm};0`)}`, {
      columns: "row=time 500 ms, 1=gain",
    });
    assert.deepEqual(trace, TRACE);
  });

  it("is not a table with a note in each row", async () => {
    const file = `Time (ms),Gain (dB),Note\n${linesOf((ms, dbm) => `${ms},${dbm},loss=3`)}`;
    assert.deepEqual((await importFile(file)).trace, TRACE);
  });
});

describe("a log of several kinds of record", () => {
  it("is read after its short records", async () => {
    const { trace } = await importFile(caseOf("mixed-records-a.txt"), { columns: "1=time, 4=rssi", powerDbm: 4 });
    assert.deepEqual([trace.gainsDb.length, trace.gainsDb[0], trace.timesS[11]], [12, -64, 11]);
  });

  const scan = (ms, dbm) => `${ms},Scan,tag1,${dbm},4`;
  for (const [name, file] of [
    ["short records of numbers first", `0,3\n0,1\n${linesOf(scan)}`],
    ["only numbers", `0,3\n${linesOf((ms, dbm) => `${ms},7,1,${dbm}`)}`],
    ["a line of words first", `Phone,model A\n0,Gap,2\n${linesOf(scan)}`],
    ["short records between", linesOf((ms, dbm) => `${ms},Battery,95\n${scan(ms, dbm)}`)],
    ["longer ones, and more of them", linesOf((ms, dbm) => `${ms},Gyro,0.1,-0.2,0.3,1,2\n`.repeat(3) + scan(ms, dbm))],
    ["others of the same width", linesOf((ms, dbm) => `${scan(ms, dbm)}\n${ms},Heart,strap,72,1`)],
  ]) {
    it(`is read with ${name}, whatever parts the columns`, async () => {
      for (const delimiter of [",", ";", "\t", " "]) {
        const read = await importFile(file.replaceAll(",", delimiter), { columns: "1=time ms, 4=rssi", powerDbm: 0 });
        assert.deepEqual(read.trace, TRACE);
        assert.match(read.doubts.join(), /left out/);
        assert.doesNotMatch(read.doubts.join(), /lost packets|several links/);
      }
    });
  }

  it("is not parted at the spaces in its notes", async () => {
    const file = linesOf((ms, dbm, i) => `${ms}\t${i % 2 ? "turn 2" : ""}\tlap 3\t${dbm}`);
    assert.deepEqual((await importFile(file, { columns: "1=time ms, 4=gain" })).trace, TRACE);
  });

  it("is in doubt where its readings are of two devices", async () => {
    const file = linesOf((ms, dbm, i) => `${ms},Scan,tag${i % 2},${dbm}`);
    const { doubts } = await importFile(file, { columns: "1=time ms, 4=gain" });
    assert.match(doubts.join(), /several links: column 3 has "tag0" and "tag1"/);
  });

  it("is not a table with decimal commas between commas", async () =>
    assert.match(await refusalOf("10,40\n20,45,5\n30,50,5", { columns: "1=distance cm, 2=loss" }), /decimal marks/));
});

describe("a date with a month's name", () => {
  it("is refused by its cause where its comma parts it, or its form is not known", async () => {
    assert.match(await refusalOf("Time,Gain\nMar 4, 2025 10:15:00,-50\nMar 4, 2025 10:15:01,-50"), /date in quotes/);
    assert.match(await refusalOf("Time,Gain\n4 Xyz 2025 10:15:00,-50"), /^Line 2: .* is no time that is read/);
  });

  it("is a time", async () => assert.deepEqual((await importFile(caseOf("month-name-a.csv"))).trace.timesS, range(8)));

  for (const [before, after] of [
    ["28 Feb 2025 23:59:58", "2 Mar 2025 00:00:01"],
    ["28-Feb-2025 23:59:58.000", "02-Mar-2025 00:00:01.000"],
    ["28-FEB-25 23:59:58", "02-MAR-25 00:00:01"],
    ["February 28, 2025 at 11:59:58 PM", "March 2, 2025 at 12:00:01 AM"],
    ["Fri Feb 28 23:59:58 2025", "Sun Mar  2 00:00:01 2025"],
    ["Fri, 28 Feb 2025 23:59:58 GMT", "Sun, 02 Mar 2025 00:00:01 GMT"],
    ["Fri Feb 28 2025 23:59:58 GMT+0100 (CET)", "Sun Mar 02 2025 01:00:01 GMT+0200 (EET)"],
    ["28/Feb/2025:23:59:58 +0000", "02/Mar/2025:00:00:01 +0000"],
    ["2025-Feb-28 23:59:58", "2025-Mar-02 00:00:01"],
    ["Feb 28 23:59:58", "Mar 2 00:00:01"],
    ["28. Februar 2025 23:59:58", "2. März 2025 00:00:01"],
    ["28 févr. 2025 23:59:58", "2 mars 2025 00:00:01"],
  ]) {
    it(`counts the days after ${before}`, async () =>
      assert.deepEqual((await importFile(`Time;Gain\n${before};-50\n${after};-51`)).trace.timesS, [0, 86_403]));
  }
});

describe("a column with nothing in it", () => {
  it("is no phase", async () => {
    const file = String(caseOf("empty-phase-a.csv"));
    for (const mark of ["", "NaN", "-", "n/a", "-999"]) {
      const [{ response, profile }] = (await importFile(file.replace(/,$/gm, `,${mark}`))).channels;
      assert.deepEqual([response.re.length, profile], [20, undefined]);
      near(response.meanGainDb, -52, 1e-9);
    }
  });

  it("is no transmit power, which is then asked for by its label", async () => {
    for (const title of ["Tx power (dBm)", "Note"])
      assert.match(await refusalOf(`d (m),RSSI,${title}\n1,-50,\n2,-56,`), /Type “Transmit power”/);
  });
});

describe("several readings in a row", () => {
  const file = String(caseOf("repeat-columns-a.csv"));

  it("are each a point at its distance", async () => {
    const advice = /"([^"]*)"\.$/.exec(await refusalOf(file))[1];
    for (const columns of ["2=rssi, 3=rssi, 4=rssi", advice]) {
      const { points, doubts } = await importFile(file, { columns, powerDbm: 2 });
      assert.deepEqual([points.length, points[5], doubts], [12, { distanceMm: 400, gainDb: -56 }, []]);
    }
  });

  it("are left out one by one", async () => {
    const read = await importFile("d (m);a;b;c\n1;40,5;;42\n2;-999;47;48", { columns: "2-4=loss" });
    assert.deepEqual(
      read.points.map(({ gainDb }) => -gainDb),
      [40.5, 42, 47, 48],
    );
    assert.match(read.doubts.join(), /1 value was left out, for no value in "b": line 2.*-999: line 3/);
  });

  it("are refused against time, or as different quantities", async () => {
    assert.match(await refusalOf("t (s),a,b\n0,-50,-60", { columns: "2=gain, 3=gain" }), /only one column/);
    assert.match(await refusalOf("d (m),a,b\n1,-50,60", { columns: "2=gain, 3=loss" }), /only one column/);
  });
});

describe("a log of impulse responses", () => {
  const columns = "row=delay 1.0016 ns, 1=re, 2=im";

  it("gives a channel for each", async () => {
    const { channels } = await importFile(caseOf("cir-frames-a.log"), { columns });
    assert.deepEqual(
      channels.map(({ profile }) => profile.delaysNs.length),
      [2, 2],
    );
    for (const { profile } of channels) near(profile.delaysNs[1] - profile.delaysNs[0], 6.01, 0.001);
  });

  /** Response k has one path, at sample 3 + k. */
  const samples = (k, length = 16) => range(length).map((i) => (i === 3 + k ? "300,-400" : "1,-1"));
  const logOf = (count, write) => range(count).flatMap(write).join("\n");
  const BY_ROW = { columns: "row=delay 1 ns, 1=re, 2=im", dynamicRangeDb: 20 };
  const delaysOf = async (...given) => (await importFile(...given)).channels.map(({ profile }) => profile.delaysNs);

  for (const [name, write, own] of [
    ["empty lines", (k) => [...samples(k), ""]],
    ["comments", (k) => [`# packet ${k}`, ...samples(k)]],
    ["named values", (k) => [`frame=${k}, rssi=-80.5, fp=70`, ...samples(k)]],
    ["a time and a count", (k) => [`12:00:0${k} RX 16`, ...samples(k), "done"]],
    ["a line of other numbers", (k) => [`${k},70,-80.1,40`, ...samples(k)]],
    ["headings, in several lengths", (k) => [`CIR ${k}`, ...samples(k, 16 + k)]],
    ["the header again", (k) => ["real,imag", ...samples(k)]],
    ["a column of frames", (k) => [...(k ? [] : ["I,Q,frame"]), ...samples(k).map((row) => `${row},${k}`)]],
    ["delays that start again", (k) => samples(k).map((row, i) => `${i},${row}`), "1=delay ns, 2=re, 3=im"],
  ]) {
    it(`is parted by ${name}`, async () => {
      for (const [count, delimiter] of [
        [2, ","],
        [5, "\t"],
        [3, " "],
        [4, ";"],
      ])
        assert.deepEqual(
          await delaysOf(logOf(count, write).replaceAll(",", delimiter), { ...BY_ROW, ...(own && { columns: own }) }),
          range(count).map((k) => [3 + k]),
        );
    });
  }

  const headed = (k) => [`frame ${k}`, ...samples(k % 10)];

  it("gives the one that is asked for, and at most 500", async () => {
    const read = await importFile(logOf(502, headed), BY_ROW);
    assert.deepEqual([read.channels.length, /502 responses. The first 500/.test(read.doubts)], [500, true]);
    assert.deepEqual(await delaysOf(logOf(502, headed), { ...BY_ROW, link: "502" }), [[4]]);
    const link = /such as "(.*)"/.exec(await refusalOf(logOf(3, headed), { ...BY_ROW, link: "4" }))[1];
    assert.deepEqual(await delaysOf(logOf(3, headed), { ...BY_ROW, link }), [[3]]);
  });

  it("takes no heading for a header, however long a response is", async () => {
    const file = logOf(2, (k) => [`frame ${k}, delay 12, level -80`, ...samples(k, 1016)]).replace(/,(?! )/g, ", ");
    assert.deepEqual(await delaysOf(file, BY_ROW), [[3], [4]]);
  });

  it("leaves out a last one that is cut short", async () => {
    const read = await importFile(`${logOf(2, headed)}\nframe 2\n1,-1\n1,1`, BY_ROW);
    assert.deepEqual([read.channels.length, /line 36, is cut short/.test(read.doubts)], [2, true]);
  });

  it("is not one response with a stray empty line or a damaged one", async () => {
    assert.deepEqual(await delaysOf(samples(9).toSpliced(4, 0, "").join("\n"), BY_ROW), [[12]]);
    assert.match(await refusalOf(samples(9, 30).with(10, "1,x7").join("\n"), BY_ROW), /^Line 11/);
  });
});

describe("the gain offset", () => {
  it("calibrates raw counts, as their doubt advises", async () => {
    const [file, columns] = [caseOf("cir-counts-a.csv"), "row=delay 1.0016 ns, 1=re, 2=im"];
    const raw = await importFile(file, { columns, powerDbm: -14 });
    near(raw.channels[0].pathGain.gainDb, 10 * Math.log10(7972 ** 2 + 39 ** 2 + 4039 ** 2 + 40 ** 2), 1e-9);
    assert.match(raw.doubts.join(), /import.powerDbm was set but not used/);
    const [, name, offset, gainDb] = /set (\w+) in the import node: adding (\S+) dB to it makes this (\S+) dB/.exec(
      raw.doubts,
    );
    const { channels, doubts } = await importFile(file, { columns, [name]: offset });
    near(channels[0].pathGain.gainDb, Number(gainDb), 0.5);
    assert.doesNotMatch(doubts.join(), /amplifies|not used/);
  });

  it("moves every kind of level alike", async () => {
    const read = (file, more) => importFile(file, { gainOffsetDb: -20, ...more });
    assert.equal((await read("d (m),Loss\n1,40")).points[0].gainDb, -60);
    assert.deepEqual((await read("t (s),RSSI\n0,-36", { powerDbm: 4 })).trace.gainsDb, [-60]);
    for (const file of [
      "# GHz S DB\n2.4 -9 0 -40 9 -40 9 -9 0",
      "f (GHz),S21 (dB)\n2.4,-40",
      "Delay (ns),Amplitude\n2,0.01",
    ])
      near((await read(file)).channels[0].pathGain.gainDb, -60, 1e-9);
  });
});

describe("blocks of the levels between all nodes", () => {
  const settings = { columns: "row=time 100 ms, 2=rssi", powerDbm: 0 };

  it("give one link, and say how to choose another", async () => {
    const read = await importFile(caseOf("stacked-matrix-a.csv"), settings);
    assert.deepEqual(
      read.trace.gainsDb,
      range(8).map((i) => -50 - i),
    );
    near(read.trace.timesS[7], 0.7, 1e-12);
    const link = /such as "(.*)"/.exec(read.doubts)[1];
    const again = await importFile(caseOf("stacked-matrix-a.csv"), { ...settings, link });
    assert.deepEqual([again.trace, again.doubts], [read.trace, []]);
  });

  const levelAt = (block, row, column) => -40 - 10 * row - 2 * column - block;
  const blocksOf = (nodes, filler, delimiter, between, lead = () => []) =>
    range(4)
      .flatMap((block) => [
        ...between,
        ...range(nodes).map((row) =>
          [...lead(block, row), ...range(nodes).map((i) => (i === row ? filler(block) : levelAt(block, row, i)))].join(
            delimiter,
          ),
        ),
      ])
      .join("\n");

  for (const [name, file, columns = settings.columns] of [
    ["two nodes", blocksOf(2, () => -999, ",", [""])],
    ["zeros and no empty lines", blocksOf(5, () => 0, " ", [])],
    ["NaN and a line of text", blocksOf(4, () => "NaN", "\t", ["next round"])],
    ["empty cells", blocksOf(3, () => "", ";", [""])],
    ["noise on the diagonal", blocksOf(3, (block) => -99 - block, ",", [""])],
    [
      "times and names",
      blocksOf(
        3,
        () => 127,
        ",",
        [],
        (block, row) => [block, `n${row}`],
      ),
      "1=time s, 4=rssi",
    ],
  ]) {
    it(`are read with ${name}`, async () => {
      const gainsOf = async (link) => (await importFile(file, { columns, powerDbm: 0, link })).trace.gainsDb;
      assert.deepEqual(
        await gainsOf(""),
        range(4).map((block) => levelAt(block, 0, 1)),
      );
      assert.deepEqual(
        await gainsOf("2>1"),
        range(4).map((block) => levelAt(block, 1, 0)),
      );
    });
  }

  it("are not a log of three radio channels whose levels happen to agree", async () => {
    const { trace, doubts } = await importFile("-60,-61,-62\n-63,-60,-62\n-61,-64,-60\n".repeat(2), settings);
    assert.deepEqual([trace.gainsDb, doubts], [[-61, -60, -64, -61, -60, -64], []]);
  });

  it("are a doubt where they are not square, and refused where the first is damaged", async () => {
    const { doubts } = await importFile("-50,-60,-70,-80\n-55,-65,-75,-85\n\n".repeat(3), settings);
    assert.match(doubts.join(), /blocks of 2.* mixes several links/);
    const file = String(caseOf("stacked-matrix-a.csv")).replace("-999", "#DIV/0!");
    assert.match(await refusalOf(file, settings), /^Line 2: .* damaged/);
  });

  it("keep their times where a row was lost", async () => {
    const { trace } = await importFile(
      String(caseOf("stacked-matrix-a.csv")).replace("-999,-53,-73", "NaN,NaN,NaN"),
      settings,
    );
    assert.deepEqual([trace.gainsDb[3], trace.timesS[3]], [-54, 0.4]);
  });

  it("refuse a link that is not there, and a block that lacks a row", async () => {
    const file = blocksOf(3, () => -999, ",", []);
    assert.match(await refusalOf(file, { ...settings, link: "0>1" }), /from 1 to 3/);
    assert.match(await refusalOf(file.split("\n").toSpliced(7, 1).join("\n"), settings), /^Line 8: .* missing/);
  });
});

describe("a Castalia map that a spreadsheet saved", () => {
  for (const file of [
    "0>1:56.5;2:40\n1>0:61;\n;",
    "sep=;\n0>1:56,5;2:40\n1>0:61;",
    "0>1:56.5\t2:40\n1>0:61\t",
    '"0>1:56.5","2:40"\n"1>0:61",""\n,',
  ]) {
    it(`is read from ${JSON.stringify(file)}`, async () =>
      assert.deepEqual(
        (await importFile(file)).channels.map(({ pathGain }) => pathGain.gainDb),
        [-56.5, -40, -61],
      ));
  }
});

describe("a parameter that was not measured", () => {
  const s2p = (format, s21, s12 = s21) =>
    [`# MHz S ${format} R 50`, ...range(20).map((i) => `${2400 + i} 0.${i + 10} ${i} ${s21} ${s12} ${s21}`)].join("\n");
  const csv = (titles, values) => [`f (MHz),${titles}`, ...range(20).map((i) => `${2400 + i},${values}`)].join("\n");

  it("is refused as a filler", async () => {
    for (const file of [
      caseOf("unmeasured-s21-a.s2p"),
      s2p("DB", "-999 0"),
      s2p("MA", "0 0"),
      s2p("RI", "0 0"),
      s2p("RI", "1e-10 1e-10"),
      csv("S21 (dB),Phase", "-200,45"),
      csv("S21 (dB)", "-999"),
      csv("Re(S21),Im(S21)", "0,0"),
      csv("Re(S21),Im(S21)", "1e-10,0"),
      csv("S21 magnitude", "0"),
      csv("S21", "0"),
      csv("Loss (dB)", "200"),
    ])
      assert.match(await refusalOf(file), /at every point. That is a filler: it was not measured/);
  });

  it("is in doubt where it may be one", async () => {
    for (const file of [
      s2p("DB", "-100 0"),
      s2p("DB", "0 0"),
      s2p("DB", "-80 45"),
      "t (s),Gain\n0,0\n1,0\n2,0",
      csv("S21 (dB)", "-120"),
      `${csv("S21 (dB)", "-200")}\n2500,-50`,
    ])
      assert.match((await importFile(file)).doubts.join(), /filler/);
    const flat = s2p("DB", "-52 10").replace(/ 0\.\d+ \d+ /g, " -20 0 ");
    assert.doesNotMatch((await importFile(flat)).doubts.join(), /filler/);
  });

  it("leads to the way back, where that was measured", async () => {
    const file = s2p("DB", "-200 0", "-52 10");
    const [, toPort, fromPort] = /type (\d) as toPort and (\d) as fromPort/.exec(await refusalOf(file));
    near((await importFile(file, { toPort, fromPort })).channels[0].response.meanGainDb, -52, 1e-9);
  });
});

describe("a refusal's hint", () => {
  it("calls a level in percent what it is", async () => {
    for (const file of [
      caseOf("percent-level-a.csv"),
      "Time (s),Battery (%),Signal (%)\n0,90,70",
      "d (m);RSSI pct\n1;70",
      "Time,Signal strength\ns,%\n0,70",
      "Time (s),RSSI\n0,70%\n1,71%",
    ])
      assert.match(await refusalOf(file), /^"(rssi|signal).* is a level in percent/i);
    assert.match(await refusalOf("d (m),Packet loss (%)\n1,12\n2,30"), /a count of packets/);
  });

  const place = (i) => `48.1371${i},-73.9857${9 - i}`;
  const HALF_S = TRACE.timesS;
  for (const [header, write, timesS] of [
    ["", (ms, dbm, i) => `${1.7e12 + 2 * ms},${place(i)},${dbm}`, range(6)],
    ["", (_, dbm, i) => `${1.7e9 + 3600 * i},${dbm},${place(i)}`, range(6).map((i) => 3600 * i)],
    ["", (ms, dbm, i) => `${place(i)},${1.7e15 + 1000 * ms},${dbm}`, HALF_S],
    ["", (ms, dbm, i) => `${ms},${21 + i / 8},${dbm}`, HALF_S],
    ["", (_, dbm, i) => `${45335.5 + i / 4096},${dbm}`, range(6).map((i) => (86_400 * i) / 4096)],
    ["Timestamp,Gain", (_, dbm, i) => `${45335.5 + i / 4096},${dbm}`, range(6).map((i) => (86_400 * i) / 4096)],
    ["", (_, dbm, i) => `${1.7e9 + i},-33.8${i},151.2${i},${dbm}`, range(6)],
    ["Zeit,lat,lon,Pegel", (ms, dbm, i) => `${clock(ms)},${place(i)},${dbm}`, HALF_S],
    ["Zeit,Battery (%),Temp,Pegel", (ms, dbm, i) => `${clock(ms)},${90 - 2 * i},${21 + i / 8},${dbm}`, HALF_S],
    [
      "Latitude (deg),Longitude (deg),Altitude (m),Stempel,Gain",
      (ms, dbm, i) => `${place(i)},${520 + 3 * i},${1.7e12 + ms},${dbm}`,
      HALF_S,
    ],
    ["seq,channel,Gain", (_, dbm, i) => `${i + 1},${37 + (i % 3)},${dbm}`, range(6).map((i) => i / 50)],
  ]) {
    it(`reads ${header || write(500, -71, 1)} when it is followed`, async () => {
      const file = `${header}\n${linesOf(write)}`;
      const { trace } = await importFile(file, { columns: /the like of "([^"]*)"/.exec(await refusalOf(file))[1] });
      assert.deepEqual(trace.gainsDb, LEVELS);
      timesS.forEach((timeS, i) => near(trace.timesS[i], timeS, 1e-6));
    });
  }

  it("gives a sweep its likely unit, and raw samples their parts", async () => {
    const follow = async (file) =>
      (await importFile(file, { columns: /"([^"]*)"\.$/.exec(await refusalOf(file))[1] })).channels[0];
    for (const [header, unit] of [
      ["", 1],
      ["", 1e3],
      ["Frequency,Gain", 1],
      ["Frequency,Gain", 1e3],
    ]) {
      const { response } = await follow(
        [header, ...range(20).map((i) => `${(2400 + 2 * i) / unit},${LEVELS[i % 6]}`)].join("\n"),
      );
      near(response.frequenciesHz[0], 2.4e9, 1);
    }
    assert.deepEqual((await follow(caseOf("cir-counts-a.csv"))).profile.delaysNs, [70, 76]);
  });

  it("proposes no column where none looks like a level", async () =>
    assert.doesNotMatch(await refusalOf(`Time (ms),lat,lon\n${linesOf((ms, _, i) => `${ms},${place(i)}`)}`), /=/));

  it("is short, however many and long the titles are @slow", async () => {
    const long = (word, i) => `${"zzzzzz ".repeat(12)}${i} ${word}`;
    const KEYS = ["", "time (s)", "distance", "log10(distance) (m)", "frequency (GHz)"];
    for (const key of KEYS)
      for (const word of ["", "rssi", "level", "return loss", "signal %", "S31 (dB)", "rssi (dBFS)", "re", "magnitude"])
        for (const count of [2, 5])
          for (const settings of [{}, { columns: long("", 0) }, { columns: `${long("", 9)}x=gain` }, { unit: "ns" }]) {
            const titles = [long(key, 0), ...range(count).map((i) => long(word, i + 1))];
            const file = [titles, ...[1e9, 2e9].map((first) => [first, ...range(count).map((i) => 50 + i)])].join("\n");
            const { message = "" } = await importFile(file, settings).catch((error) => error);
            assert.ok(message.length <= 300, message);
          }
  });
});

describe("a typed field that a file does not use", () => {
  const TYPED = {
    columns: "2=gain",
    toPort: 3,
    quantity: "loss",
    unit: "cm",
    phaseUnit: "rad",
    dynamicRangeDb: 30,
    sheet: "Data",
    powerDbm: 4,
    gainOffsetDb: 3,
    link: "0>1",
    band: "900mhz",
    carrierHz: 9e8,
  };

  for (const [kind, file, unused, base] of [
    [
      "Touchstone",
      "# GHz S DB\n2.4 -9 0 -40 9 -40 9 -9 0",
      "columns quantity unit phaseUnit dynamicRangeDb sheet powerDbm link",
    ],
    ["a Castalia map", "0>1:56", "columns toPort quantity unit phaseUnit dynamicRangeDb sheet powerDbm gainOffsetDb"],
    ["a saved list", '[{"distanceMm":100,"gainDb":-50}]', Object.keys(TYPED).join(" ")],
    [
      "gains against distance",
      "d (m),Gain\n1,-50",
      "toPort phaseUnit dynamicRangeDb sheet powerDbm link band carrierHz",
    ],
    ["chosen columns", "1,-50\n2,-56", "quantity unit", { columns: "1=distance m, 2=gain" }],
  ]) {
    it(`is a doubt for ${kind}`, async () => {
      assert.doesNotMatch((await importFile(file, base)).doubts.join(), /not used/);
      for (const name of unused.split(" ")) {
        const { doubts } = await importFile(file, { ...base, [name]: TYPED[name] });
        assert.equal(doubts.filter((doubt) => doubt.startsWith(`import.${name} was set but not used`)).length, 1, name);
      }
    });
  }
});
