const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { useEditor } = require("../support/editor");
const { chain } = require("../support/flows");

describe("the import dialog's preview", () => {
  const editor = useEditor();
  const shows = (text) => editor.page.locator(".wban-reading").getByText(text).first().waitFor();

  async function open(name, settings) {
    const file = { name, base64: readFileSync(join(__dirname, "../cases", name), "base64") };
    const flow = chain({ import: { file, ...settings } });
    await editor.load(flow.map((node, i) => ("x" in node ? { ...node, x: 200, y: 40 * i } : node)));
    await editor.edit("import");
  }

  async function savedColumns() {
    await editor.finish();
    return editor.page.evaluate(() => RED.nodes.node("import").columns);
  }

  it("tries a refusal's advice, and names the gain offset by its label", async () => {
    await open("cir-frames-a.log");
    await editor.page.getByRole("button", { name: "Try row=delay 1 ns, 1=re, 2=im" }).click();
    await shows("the first of 2 channels");
    await shows("set “Gain offset”");
    assert.equal(await savedColumns(), "row=delay 1 ns, 1=re, 2=im");
  });

  it("lets several columns be readings at one distance, and asks for the transmit power", async () => {
    await open("repeat-columns-a.csv", { columns: "2=rssi" });
    await shows("Type “Transmit power”");
    await editor.page.selectOption('[aria-label="Role of column 3"]', "rssi");
    assert.equal(await savedColumns(), "2=rssi, RSSI 2=rssi");
  });

  it("shows named values as columns", async () => {
    await open("named-values-a.txt");
    await shows("named values, 12 rows");
    assert.deepEqual(await editor.page.locator(".wban-columns th").allInnerTexts(), [
      "t_ms",
      "rssi",
      "lqi",
      "tx_power",
    ]);
    await editor.finish();
  });
});
