const assert = require("node:assert/strict");
const { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const Papa = require("papaparse");
const { flowIn, flowLink, scriptIn, scriptTag } = require("../../dist/src/report/embedded");
const { EXAMPLES, example } = require("../support/examples");
const { axis, fixedTrials, lab, node, shadowed } = require("../support/flows");
const { ROOT, scratch, wban } = require("../support/processes");
const { click, hold, runAgain, settled } = require("../support/runs");
const { runtime, until } = require("../support/runtime");

const QUESTIONS = "## Questions\n\n1. What is $P_b$?\n2. Why?";
const LAB = lab(
  [
    ["control", { param: "topology.distanceMm", min: "200", max: "900", personal: true }],
    ["control", { id: "loss", name: "Loss", param: "receiver.implementationLossDb" }],
    ["sweep", { axes: [axis("noise.levelDb", "0, 4")] }],
    ...Object.entries({ ...shadowed("2.4ghz", 0), monteCarlo: fixedTrials(20), plot: {} }),
  ],
  QUESTIONS,
);

const name = (text) => runtime.ask("POST", "tab/tab/student", { name: text });
const report = async (answers) => (await runtime.ask("POST", "report/tab/html", { answers })).html;

/** The personal distance and the seed in a report's caption. */
const drawnIn = (html) => /Distance \d+ mm[^]*?Seed \d+/.exec(html)[0].match(/Distance \d+|Seed \d+/g);

function file(content, fileName = "file.html") {
  const path = join(scratch(), fileName);
  writeFileSync(path, typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return path;
}

/** Checks some reports in one command. It gives each one's line without its file's name. */
async function check(reports, ...flags) {
  const { code, out, err } = await wban(["check", ...reports.map((html) => file(html)), ...flags]);
  return {
    code,
    out,
    err,
    lines: out
      .trimEnd()
      .split("\n")
      .map((line) => line.replace(/ \(\S+\.html\)/, "")),
  };
}

function edited(html, pattern, replacement) {
  assert.match(html, pattern);
  return html.replace(pattern, replacement);
}

/** A report whose embedded flow and runs have been changed, and whose pictures have not. */
function withFlow(html, change, changeClick = (one) => one) {
  const flow = JSON.parse(flowIn(html));
  const script = scriptIn(html, flow).map((one) => changeClick({ ...one, flow: change(one.flow) }));
  return html
    .replace(/<a download=.*<\/a>/, () => flowLink(change(flow)))
    .replace(/<meta name="wban-runs".*>/, () => scriptTag(change(flow), script));
}
const setting = (id, values) => (flow) => flow.map((one) => (one.id === id ? { ...one, ...values } : one));

describe("wban check @slow", () => {
  let honest;
  before(async () => {
    await runtime.deploy(LAB);
    await name("Student 1");
    await click();
    await hold();
    await runtime.ask("POST", "control/loss/move", { value: 2 });
    await settled();
    await click();
    honest = await report({ "What is P_b?": "-0.1", "Why?": "Noise.\nAnd shadowing." });
  });

  it("passes a report with a held run and a moved slider, however its file was saved again", async () => {
    const copies = [honest, honest.replaceAll("\n", "\r\n"), Buffer.from(`\uFEFF${honest}`, "utf16le")];
    const { code, lines, err } = await check([...copies, edited(honest, /Noise\./, "Other words.")]);
    assert.deepEqual([code, lines], [0, Array(4).fill("Student 1: repeats.")]);
    assert.equal(err, "note: These names are on more than one report: student 1\n4 of 4 reports repeated\n");
  });

  it("reads the stored report of a student, whose name still gives its seed and its personal distance", async () => {
    const stored = readFileSync(join(ROOT, "test/fixtures/class/report.html"), "utf8");
    const [{ student, ...row }] = Papa.parse((await check([stored], "--csv")).out, { header: true }).data;
    assert.deepEqual([student, row["Why?"]], ["Zoë Example", "Noise,\nand shadowing."]);
    const { rows, html } = await runAgain(stored);
    assert.deepEqual([rows.length, drawnIn(html)], [4, drawnIn(stored)]);
    for (const { bitErrors } of rows) assert.ok(stored.includes(`<td>${bitErrors}</td>`), String(bitErrors));
  });

  it("names each edit, and exits with 1", async () => {
    const edits = [
      [
        edited(honest, /<td>40960<\/td>|<td>20<\/td>/, "<td>21</td>"),
        /Figure 1: \w+ in row 1 \(.*\) shows "21", but the run gives "\d+"/,
      ],
      [
        edited(honest, /(Packet length<\/td><td><span>)2048/, "$11024"),
        /Settings: transmitter, Packet length shows "1024 bits"/,
      ],
      [edited(honest, /(Margin \(dB\)<\/td><td>)/, "$11"), /Link budget: .*Margin/],
      [
        edited(honest, /(<path d="M)(\d+)/, (_, start, x) => start + (Number(x) + 5)),
        /Figure 1: the picture is not the one/,
      ],
      [edited(honest, />Bit error rate</, ">Other<"), /Figure 1: the picture shows ".*Other/],
      [edited(honest, /<tr><td>.*<\/tr>\n/, ""), /Figure 1: the table has 3 rows, but the run gives 4/],
      [edited(honest, /<figure>[^]*?<\/figure>/, ""), /Figure 1: it is missing/],
      [edited(honest, /<bdi>Student 1/, "<bdi>Student 2"), /^Student 2: .*The student's name: .*"Student: Student 1"/],
      [edited(honest, /Why\?/, "Why not?"), /The steps: the text shows/],
      [edited(honest, /<\/style>/, 'td::after { content: "0" }</style>'), /The page's style/],
      [edited(honest, /<td>20<\/td>/, '<td style="display: none">20</td>'), /Figure 1: its HTML has been edited/],
      [withFlow(honest, setting("tab", { student: "Student 2" })), /Figure 1: .* but the run gives/],
      [withFlow(honest, setting("transmitter", { packetBits: 1024 })), /Figure 1: .* but the run gives/],
      [
        withFlow(
          honest,
          (flow) => flow,
          (one) => ({ ...one, seed: 5 }),
        ),
        /Figure 1: a held run was made with the seed 5/,
      ],
    ];
    const { code, lines } = await check([honest, ...edits.map(([html]) => html)]);
    assert.deepEqual([code, lines[0]], [1, "Student 1: repeats."]);
    edits.forEach(([, pattern], i) => [/: differs\. /, pattern].forEach((one) => assert.match(lines[i + 1], one)));
  });

  it("names a neighbour's held run, a run from before the name, and a stopped run", async () => {
    const reports = [];
    for (const first of ["Student 2", ""]) {
      await runtime.deploy(LAB);
      await name(first);
      await click();
      await hold();
      await name("Student 1");
      await click();
      const { html, warnings } = await runtime.ask("POST", "report/tab/html", {});
      assert.match(warnings.join(), /^Figure 1: a held run was made [^,]*$/);
      reports.push(html);
    }
    await runtime.deploy(setting("monteCarlo", fixedTrials(100_000))(LAB));
    runtime.node("go").receive();
    await until(() => /[1-9]\d*%/.test(runtime.status("monteCarlo").text), "some trials");
    await runtime.ask("POST", "tab/tab/stop");
    await settled();
    const { lines } = await check([...reports, await report()]);
    assert.equal(lines[0], 'Student 1: differs. Figure 1: a held run was made under the name "Student 2".');
    assert.equal(lines[1], "Student 1: differs. Figure 1: a held run was made before the name was typed.");
    assert.match(lines[2], /^No name: differs\. Figure 1: the report warns that its run was stopped/);
  });

  it("names what the student changed in the lecturer's flow, even under new ids", async () => {
    const renamed = JSON.parse(
      JSON.stringify(LAB, (key, value) => (key !== "type" && LAB.some(({ id }) => id === value) ? `${value}2` : value)),
    );
    assert.deepEqual((await check([honest], "--flow", file(renamed))).lines, [
      'Student 1: repeats. Changed: the control "Loss" to 2 dB.',
    ]);
    const changed = [
      setting("transmitter", { packetBits: "512" }),
      setting("control", { personal: false }),
      setting("tab", { info: "" }),
    ]
      .reduce((flow, change) => change(flow), LAB)
      .filter(({ id }) => id !== "out");
    await runtime.deploy([
      ...setting("receiver", { wires: [["monteCarlo", "eye"]] })(changed),
      node("eye", "plot", { name: "eye" }),
    ]);
    await click();
    const { code, out } = await check([await report()], "--flow", file(LAB), "--csv");
    assert.equal(code, 0, out);
    assert.deepEqual(Papa.parse(out, { header: true }).data[0].changes.split("; ").sort(), [
      'Packet length in "transmitter" from 2048 bits to 512 bits',
      'Personal in "Distance" from on to off',
      'a new node "eye"',
      'no node "junction"',
      "the steps or questions",
    ]);
  });

  it("keeps names and answers as text, in the report, the terminal and the CSV", async () => {
    const [hostile, formula] = [
      '<img src=x onerror="go()">\u001b[2J\u202e',
      '=HYPERLINK("x"),"\n</blockquote><script>',
    ];
    await runtime.deploy(LAB);
    await name(`=${hostile}`);
    await click();
    const html = await report({ "Why?": formula, "Not asked?": "lost" });
    assert.doesNotMatch(html, /<img|<script|lost</);
    const shown = `=${hostile.replace("\u001b", " ").replace("\u202e", "")}`;
    assert.deepEqual((await check([html])).lines, [`${shown}: repeats.`]);
    const rows = Papa.parse((await check([html, honest], "--csv")).out, { skipEmptyLines: true }).data;
    assert.deepEqual(
      rows.map((row) => row.toSpliced(1, 1)),
      [
        ["student", "result", "differences", "What is P_b?", "Why?"],
        [`'${shown}`, "repeats", "", "", `'${formula}`],
        ["Student 1", "repeats", "", "-0.1", "Noise.\nAnd shadowing."],
      ],
    );
  });

  const adding =
    (...nodes) =>
    (flow) => [...setting("go", { wires: [["in", nodes[0].id]] })(flow), ...nodes];

  it("runs no function or exec node, even if only a recorded run has it", async () => {
    const marker = join(scratch(), "marker");
    const exec = node("x", "exec", { name: "shell", command: `echo > ${marker}` });
    const { code, lines } = await check([
      withFlow(honest, adding(exec, node("f", "function", { func: "for (;;);" }))),
      withFlow(
        honest,
        (flow) => flow,
        (one) => ({ ...one, flow: adding(exec)(one.flow) }),
      ),
    ]);
    assert.deepEqual([code, existsSync(marker)], [1, false]);
    assert.match(lines[0], /^Student 1: not checked\. .*the exec node "shell", the function node\./);
    assert.match(lines[1], /not checked\. .*the exec node "shell"/);
  });

  it("gives up on a long run and on a flow that hangs, at its time limit", async () => {
    const endless = node("s", "switch", { property: "topic", rules: [{ t: "regex", v: "^(a+)+$", vt: "str" }] });
    const topic = setting("go", { props: [{ p: "topic", v: `${"a".repeat(60)}!`, vt: "str" }] });
    const reports = [setting("monteCarlo", fixedTrials(1e9)), (flow) => topic(adding(endless)(flow))].map((change) =>
      withFlow(honest, change),
    );
    const { code, lines } = await check(reports, "--limit", "5");
    assert.deepEqual([code, lines.length], [1, 2]);
    for (const line of lines) assert.match(line, /not checked\. It did not finish within 5 s/);
  });

  it("says what is wrong with a file that is no report, and reads a folder", async () => {
    const [folder, page] = [scratch(), join(scratch(), "page.html")];
    await wban(["share", file(LAB), "--out", page]);
    await runtime.deploy(LAB);
    const files = [
      readFileSync(page),
      "<p>Hello",
      await report(),
      edited(honest, /("wban-runs" content=")/, "$1AAAA"),
      honest,
    ];
    mkdirSync(join(folder, "inner"));
    files.forEach((content, i) => writeFileSync(join(folder, "inner", `${i}.html`), content));
    writeFileSync(join(folder, "._0.html"), "");
    writeFileSync(join(folder, "printed.pdf"), "");
    const { code, out, err } = await wban(["check", folder, join(folder, "missing.html"), "--flow", page]);
    assert.equal(code, 1);
    assert.match(err, /skipped: [^;]*printed\.pdf\n/);
    const patterns = [
      /the lab's page/,
      /not a report/,
      /no results/,
      /runs is damaged/,
      /repeats\. Changed/,
      /no such file/,
    ];
    assert.equal(out.split("\n").length, patterns.length + 1);
    patterns.forEach((pattern, i) => assert.match(out.split("\n")[i], pattern));
  });

  it("does not pass a report of another lab, nor one whose run failed", async () => {
    const other = file(example("04"));
    assert.match((await check([honest], "--flow", other)).out, /not checked\. It is a report of another lab, "Test"/);
    await runtime.deploy(lab({ noise: {}, plot: {} }));
    await click();
    assert.match((await check([await report()])).out, /not checked\. It shows no results, because its run failed/);
  });

  it("agrees with wban run --student", async () => {
    const path = join(scratch(), "report.html");
    assert.equal((await wban(["run", file(LAB), "--student", "Student 1", "--report", path])).code, 0);
    const html = readFileSync(path, "utf8");
    assert.deepEqual(drawnIn(html), drawnIn(honest));
    assert.deepEqual((await check([html])).lines, ["Student 1: repeats."]);
  });
});

describe("wban share and wban labs @slow", () => {
  it("ask for the tab and the file, and write nothing when they refuse", async () => {
    const out = join(scratch(), "new", "page.html");
    const two = file([
      ...LAB,
      { id: "b", type: "tab", label: "Second" },
      node("go2", "inject", { z: "b" }),
      node("f", "function", { z: "b" }),
    ]);
    for (const [args, pattern] of [
      [[two], /Add --out/],
      [[two, "--out", out, "--tab", "Third"], /no tab "Third"/],
      [[file(setting("control", { min: "-5" })(LAB)), "--out", out], /because of its settings\. control: From: /],
      [[two, "--out", out], /"Test", "Second"\. Name one of them with --tab/],
      [[two, "--out", out, "--tab", "Second"], /"Second" cannot be shared, because of the function node/],
      [[two, "--out", two, "--tab", "Test"], /the file that holds the flow/],
    ]) {
      const { code, err } = await wban(["share", ...args]);
      assert.deepEqual([code, existsSync(out)], [1, false]);
      assert.match(err, pattern);
    }
    assert.equal((await wban(["share", two, "--out", out, "--tab", "Test"])).code, 0);
    assert.match(readFileSync(out, "utf8"), /<title>Test<\/title>/);
  });

  it("write every lab with an index, and list a lab that cannot be shared with the reason", async () => {
    const [site, own, ownSite] = [scratch(), scratch(), scratch()];
    assert.equal((await wban(["labs", "--out", site])).code, 0);
    const links = [...readFileSync(join(site, "index.html"), "utf8").matchAll(/href="\.\/([^"]+)"/g)].map(
      ([, name]) => name,
    );
    assert.deepEqual([links.length, [...links, "index.html"]], [EXAMPLES.length, readdirSync(site).sort()]);

    for (const name of ["Index.json", "(aux).json"]) writeFileSync(join(own, name), JSON.stringify(LAB));
    writeFileSync(join(own, "coded.json"), JSON.stringify([...LAB, node("f", "function")]));
    assert.equal((await wban(["labs", own, "--out", ownSite])).code, 1);
    assert.deepEqual(readdirSync(ownSite).sort(), ["aux-lab.html", "index-2.html", "index.html"]);
    assert.match(readFileSync(join(ownSite, "index.html"), "utf8"), /<b>coded<\/b>.*because of the function node/);
  });
});
