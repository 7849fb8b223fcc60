const assert = require("node:assert/strict");
const { createHash, randomBytes } = require("node:crypto");
const { gunzipSync, gzipSync } = require("node:zlib");
const seedrandom = require("seedrandom");
const browserBytes = require("../../dist/src/platform/browser/bytes");
const browserFiles = require("../../dist/src/platform/browser/files");
const { flowInFile } = require("../../dist/src/report/flow-text");
const { indexHtml } = require("../../dist/src/report/index-page");
const { pageHtml } = require("../../dist/src/report/page");
const { parseHtml } = require("../../dist/src/vendor/html");
const { allIn, textIn } = require("../../dist/src/report/check/shown");
const { EXAMPLES, example } = require("../support/examples");
const { awgn, lab, node, subflow } = require("../support/flows");

const HOSTILE = '</title></script><img src=x onerror="go()"><!--';
const LINK = { ...awgn(4), plot: {} };

const flowOf = (html) => flowInFile(() => html, "page").flow;
const refused = (flow, pattern) => assert.throws(() => pageHtml(flow, "tab"), { name: "WbanError", message: pattern });

describe("a shared page", () => {
  it("can be made of every lab, under 4 MB, and holds that lab's flow", () => {
    for (const name of EXAMPLES) {
      const flow = example(name);
      const html = pageHtml(flow, flow[0].id);
      assert.ok(Buffer.byteLength(html) < 4e6, name);
      if (!name.includes("cluster")) assert.deepEqual(flowOf(html), flow);
    }
  });

  it("is refused with the name of every node that needs Node-RED", () => {
    const others = [
      node("f", "function", { name: "my code" }),
      node("e", "exec"),
      node("s", "subflow:sub"),
      ...subflow({ noise: {} }),
      node("j", "inject", { props: [{ p: "seed", v: "$random()", vt: "jsonata" }] }),
      node("w", "switch", { property: "payload", rules: [{ t: "eq", v: "limit", vt: "flow" }] }),
      node("v", "sweep", { axes: [{ param: "noise.levelDb", values: "${LEVEL}" }] }),
      node("u", "warpDrive"),
    ];
    for (const part of [
      '"Test" cannot be shared',
      'the function node "my code"',
      "the exec node",
      'the subflow node "Link"',
      "the inject node \\(it uses a JSONata expression\\)",
      "the switch node \\(it uses the flow's context\\)",
      'the sweep node \\(it uses the environment variable "\\$\\{LEVEL\\}"\\)',
      "the warp-drive node",
      "Delete or disable",
    ])
      refused([...lab(LINK), ...others], new RegExp(part));
  });

  it("takes a disabled node and a linked tab, and leaves out other tabs, the cluster, variables and the student", () => {
    const flow = [
      { id: "linked", type: "tab" },
      { id: "other", type: "tab" },
      ...lab({ ...awgn(4), monteCarlo: { cluster: "cluster" }, plot: {} }),
      node("off", "function", { d: true }),
      node("out2", "link out", { links: ["in2"] }),
      node("in2", "link in", { z: "linked", links: ["out2"] }),
      node("code", "function", { z: "other" }),
      { id: "cluster", type: "wban-cluster", url: "redis://secret" },
      { id: "global", type: "global-config", env: [{ name: "KEY", value: "secret" }] },
    ];
    Object.assign(flow[2], { student: "secret", env: [{ name: "KEY", value: "secret" }] });
    const inside = flowOf(pageHtml(flow, "tab"));
    assert.equal(inside[0].id, "tab");
    assert.ok(["off", "in2"].every((id) => inside.some((one) => one.id === id)));
    assert.doesNotMatch(JSON.stringify(inside), /secret|"code"|"other"/);
  });

  it("is refused for a disabled tab, with no inject node, and with a file that is too large", () => {
    refused([{ ...lab(LINK)[0], disabled: true }, ...lab(LINK).slice(1)], /disabled\. Enable it/);
    refused(
      lab(LINK).filter(({ type }) => type !== "inject"),
      /no inject node/,
    );
    const withFile = (bytes) =>
      lab({ import: { file: { name: "big.bin", base64: randomBytes(bytes).toString("base64") } } });
    refused(withFile(1_500_000), /limit is 4 MB.*"big\.bin"/);
    assert.ok(pageHtml(withFile(900_000), "tab"));
  });

  it("keeps a title as text, and so does the index", () => {
    const flow = lab(LINK, HOSTILE);
    flow[0].label = HOSTILE;
    const page = parseHtml(pageHtml(flow, "tab"));
    assert.deepEqual(allIn(page, "title").map(textIn), [HOSTILE]);
    assert.deepEqual([allIn(page, "script").length, allIn(page, "img").length], [1, 0]);
    const index = parseHtml(
      indexHtml([
        { name: HOSTILE, file: "javascript:go().html", aim: HOSTILE },
        { name: HOSTILE, refusal: HOSTILE },
      ]),
    );
    assert.deepEqual(allIn(index, "li").map(textIn), [HOSTILE + HOSTILE, HOSTILE + HOSTILE]);
    assert.equal(allIn(index, "a")[0].attributes.href, "./javascript%3Ago().html");
  });
});

describe("the browser's side of the platform", () => {
  it("hashes as Node.js does", () => {
    for (const algorithm of ["sha256", "sha512"])
      for (const encoding of ["hex", "base64"]) {
        const digests = [browserBytes.newHash(algorithm), createHash(algorithm)].map((hash) =>
          hash.update("µ ≥ 😀").update(Uint8Array.of(0, 255)).digest(encoding),
        );
        assert.equal(digests[0], digests[1]);
      }
  });

  describe("gunzip", () => {
    const random = seedrandom("gunzip");
    const table = (rows) => Buffer.from(Array.from({ length: rows }, (_, i) => `${i},${-90 * random()}\n`).join(""));
    const [short, long] = [table(40), table(20_000)];
    /** With stored blocks, with Huffman codes, and in two members, as `cat a.gz b.gz` leaves them. */
    const FORMS = [gzipSync(short, { level: 0 }), gzipSync(short), Buffer.concat([gzipSync(short), gzipSync(short)])];

    function outcome(gunzip, packed) {
      try {
        return gunzip(packed).toString("latin1");
      } catch {
        return "refused";
      }
    }
    const assertAsZlib = (packed, what) =>
      assert.equal(
        outcome((bytes) => browserFiles.gunzip(bytes, Infinity), packed),
        outcome(gunzipSync, packed),
        what,
      );

    it("unpacks what zlib has packed, up to the limit", () => {
      const packed = gzipSync(long);
      assert.deepEqual(browserFiles.gunzip(packed, long.length), long);
      assert.deepEqual(browserFiles.gunzip(Buffer.concat([packed, Buffer.alloc(512)]), long.length), long);
      assert.throws(() => browserFiles.gunzip(packed, long.length - 1), RangeError);
    });

    it("refuses a file that is cut short at any byte, as zlib does", () => {
      const half = gzipSync(long).subarray(0, 30_000);
      assert.throws(() => browserFiles.gunzip(half, long.length), { message: "unexpected end of file" });
      for (const packed of FORMS)
        for (let end = 0; end <= packed.length; end++) assertAsZlib(packed.subarray(0, end), `cut at ${end}`);
    });

    it("refuses a file that is damaged at any byte, as zlib does", () => {
      for (const packed of FORMS)
        for (let at = 0; at < packed.length; at++)
          assertAsZlib(Buffer.from(packed).fill(packed[at] ^ 1, at, at + 1), `damaged at ${at}`);
    });
  });
});
