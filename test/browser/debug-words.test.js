const { useEditor } = require("../support/editor");
const { SEVEN, onCanvas } = require("../support/flows");
const { until } = require("../support/runtime");

describe("the debug sidebar", () => {
  const editor = useEditor();

  it("shows a refusal in the dialog's words", async () => {
    await editor.load(onCanvas({ ...SEVEN, receiver: { detector: "energy" } }).filter(({ type }) => type !== "catch"));
    await editor.page.evaluate(() => RED.sidebar.show("debug"));
    const shown = editor.page.locator(".red-ui-debug-msg", { hasText: "Detector: “Energy” cannot receive BPSK" });
    // Node-RED drops a debug message that comes before the editor has subscribed.
    await until(async () => {
      await editor.pressInjects();
      return shown.count();
    }, "the refusal");
  });
});
