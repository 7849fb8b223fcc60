/** Sweeps in the layouts of instruments. A sweep is a list of {hertz, s21: [re, im]}; its reflections are made up. */
const db = ([re, im]) => 20 * Math.log10(Math.hypot(re, im));
const degrees = ([re, im]) => (Math.atan2(im, re) * 180) / Math.PI;
const size = (value) => Math.hypot(...value);
const S11 = [0.3, -0.4];
const lines = (sweep, row, between = ",") => sweep.map(({ hertz, s21 }, k) => row(hertz, s21, k).join(between));
const block = (sweep, head, value) => [...head, "BEGIN", ...lines(sweep, (f, s) => [f, value(s)]), "END"];
const fieldFox = (name, unit) => [`! DATA Freq,${name}`, "! FREQ UNIT Hz", `! DATA UNIT ${unit}`];
const cstBlock = (sweep, title, value) => [
  "#Parameters = {gap=3; w=12}",
  `#"Frequency / GHz"\t"${title}"`,
  "#--------------------------------",
  ...lines(sweep, (f, s) => [f / 1e9, value(s)], "\t"),
];
const oldCstBlock = (sweep, title, value) => [
  `        Frequency / GHz                ${title}`,
  "-".repeat(70),
  ...lines(sweep, (f, s) => ["", f / 1e9, value(s)], "           "),
  "",
];
const named = (sweep, format, value) => [
  "Trace Name,A",
  "Meas Type,S21",
  `Format,${format}`,
  "",
  "Trace Data",
  "Frequency,Formatted Data",
  ...lines(sweep, (f, s) => [f, value(s)]),
];
const array = (sweep, row) => ["BEGIN", ...lines(sweep, row), "END"];

/** For each, the layout's name, what parts its cells, and its lines. */
const LAYOUTS = {
  "a PNA's dB and angle": [
    "Keysight PNA",
    ",",
    (sweep) => [
      "!CSV A.01.01",
      "!Keysight Technologies,N5230C,0,A.09",
      "!Source: Standard",
      "",
      "BEGIN CH1_DATA",
      "Freq(Hz),S11(DB),S11(DEG),S21(DB),S21(DEG)",
      ...lines(sweep, (f, s) => [f, db(S11), degrees(S11), db(s), degrees(s)]),
      "END",
    ],
  ],
  "a PNA's displayed traces, in two channels": [
    "Keysight PNA",
    ",",
    (sweep) => [
      "BEGIN CH1_DATA",
      "Freq(Hz),S11 SWR(U),S21 Delay(s)",
      "1e9,1.5,1e-9",
      "2e9,1.6,2e-9",
      "END",
      "",
      "BEGIN CH2_DATA",
      "Freq(Hz),S21 Lin Mag(U),S21 Phase(°)",
      ...lines(sweep, (f, s) => [f, size(s), degrees(s)]),
      "END",
    ],
  ],
  "a FieldFox's blocks": [
    "Keysight FieldFox",
    ",",
    (sweep) => [
      "! FILETYPE CSV",
      "! VERSION 1.0,1",
      "! MODEL N9912A",
      ...block(sweep, fieldFox("S11", "dB"), () => db(S11)),
      ...block(sweep, fieldFox("S21", "dB"), db),
      ...block(sweep, fieldFox("S21", "Degrees"), degrees),
    ],
  ],
  "an ENA's polar chart": [
    "Keysight ENA",
    ",",
    (sweep) => [
      "# Channel 1",
      "# Trace 1",
      "Frequency, Formatted Data, Formatted Data",
      ...lines(sweep, (f, s) => [f, ...s], ", "),
    ],
  ],
  "named traces": ["Keysight ENA", ",", (sweep) => [...named(sweep, "Phase", degrees), ...named(sweep, "Log Mag", db)]],
  "a ZNB's parts": [
    "Rohde & Schwarz",
    ";",
    (sweep) => [
      "# Version 1.00",
      "#",
      "freq[Hz];re:Trc1_S11;im:Trc1_S11;re:Trc2_S21;im:Trc2_S21;",
      ...lines(sweep, (f, s) => [f, ...S11, ...s, ""], ";"),
    ],
  ],
  "a ZVA's trace beside its memory": [
    "Rohde & Schwarz",
    ";",
    (sweep) => [
      "freq;dbMem2[Trc1]_S21;angMem2[Trc1]_S21;dbTrc1_S21;angTrc1_S21;",
      ...lines(sweep, (f, s) => [f, -3, 9, db(s), degrees(s), ""], ";"),
    ],
  ],
  "a ShockLine's traces": [
    "Anritsu",
    ",",
    (sweep) => [
      "MS46122B",
      "!CHANNEL: CH.1",
      "!TRACE:,TR.1,TR.2",
      "!PARAMETER:,S11,S21",
      "PNT,FREQ1.GHZ,LOGMAG1,PHASE1.DEG,FREQ2.GHZ,LOGMAG2,PHASE2.DEG",
      ...lines(sweep, (f, s, k) => [k + 1, 1 + k, db(S11), degrees(S11), f / 1e9, db(s), degrees(s)]),
    ],
  ],
  "a handheld's points after its markers": [
    "Anritsu",
    ",",
    (sweep) => [
      "Title,SubTitle,",
      "Marker,Frequency(MHz),Value",
      "1,2400,-3",
      "Point Data,,",
      "Frequency(MHz),Log Mag S21,Frequency(MHz),Phase S21",
      ...lines(sweep, (f, s) => [f / 1e6, db(s), f / 1e6, degrees(s)]),
    ],
  ],
  "an HFSS report of one variation": [
    "HFSS",
    ",",
    (sweep) => [
      '"d [mm]","Freq [GHz]","dB(St(Port1_T1,Port1_T1)) []","re(Z(Port2_T1,Port1_T1)) []","dB(St(Port2_T1,Port1_T1)) []","ang_rad(St(Port2_T1,Port1_T1)) [rad]"',
      ...lines(sweep, (f, s) => [30, f / 1e9, db(S11), 50, db(s), Math.atan2(s[1], s[0])]),
    ],
  ],
  "CST's curves": [
    "CST",
    "\t",
    (sweep) => [
      ...cstBlock(sweep, "S1,1 [Magnitude in dB]", () => db(S11)),
      ...cstBlock(sweep, "S2,1 [Real Part]", (s) => s[0]),
      ...cstBlock(sweep, "S2,1 [Imaginary Part]", (s) => s[1]),
    ],
  ],
  "an older CST's curves": [
    "CST",
    / {2,}/,
    (sweep) => [
      ...oldCstBlock(sweep, "S2(1),1(1)/abs,dB", db),
      ...oldCstBlock(sweep, "S2(1),1(1)/arg,degrees", degrees),
    ],
  ],
  "a CITIfile with a segment": [
    "CITIfile",
    ",",
    (sweep) => [
      "CITIFILE A.01.00",
      "#NA VERSION 8753",
      "NAME DATA",
      `VAR FREQ MAG ${sweep.length}`,
      "DATA S[1,1] RI",
      "DATA S[2,1] RI",
      "SEG_LIST_BEGIN",
      `SEG ${sweep[0].hertz} ${sweep.at(-1).hertz} ${sweep.length}`,
      "SEG_LIST_END",
      ...array(sweep, () => S11),
      ...array(sweep, (_, s) => s),
    ],
  ],
  "a CITIfile with a list": [
    "CITIfile",
    ",",
    (sweep) => [
      "CITIFILE A.01.01",
      "NAME Sweep1",
      "VAR gap MAG 1",
      `VAR freq MAG ${sweep.length}`,
      "DATA S[2,1] DBANGLE",
      "DATA PortZ[1] MAGANGLE",
      "VAR_LIST_BEGIN",
      "3",
      "VAR_LIST_END",
      "VAR_LIST_BEGIN",
      ...sweep.map(({ hertz }) => hertz),
      "VAR_LIST_END",
      ...array(sweep, (_, s) => [db(s), degrees(s)]),
      ...array(sweep, () => [50, 0]),
    ],
  ],
  "titles over a row of units": [
    "table",
    ",",
    (sweep) => [
      "Frequency,S11,,S21,",
      "MHz,dB,deg,dB,deg",
      ...lines(sweep, (f, s) => [f / 1e6, db(S11), degrees(S11), db(s), degrees(s)]),
    ],
  ],
};

/** Two paths, 2 and 9 ns late. */
const sweepOf = (points, gain = 0.01, startHz = 3.1e9, stepHz = 5e6) =>
  Array.from({ length: points }, (_, k) => {
    const hertz = startHz + k * stepHz;
    const part = (wave) => gain * (wave(-2 * Math.PI * hertz * 2e-9) + 0.4 * wave(-2 * Math.PI * hertz * 9e-9));
    return { hertz, s21: [part(Math.cos), part(Math.sin)] };
  });

module.exports = { LAYOUTS, sweepOf };
