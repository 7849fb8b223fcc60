const assert = require("node:assert/strict");
const { instructionsOf } = require("../../dist/src/flow/tabs");
const { aimIn, instructionsHtml, questionsIn } = require("../../dist/src/report/questions");
const { markdownHtml } = require("../../dist/src/vendor/markdown");
const { EXAMPLES, example } = require("../support/examples");

describe("the questions of a lab", () => {
  it("are the items under the heading Questions, and the paragraphs there that ask something", () => {
    const text = [
      "## Aim\n\nHow far does it reach?",
      "## Steps\n\n1. Click **Run**. Done?",
      "## Questions\n\nAnswer in a sentence.\n\n1. What is **the**\n   gain?\n2. Explain it.\n   - in dB\n\nAnd why?",
      "### Harder\n\n- Derive $P_b$.",
      "## Reading\n\n- Who wrote it?",
    ].join("\n\n");
    assert.deepEqual(questionsIn(text), ["What is the gain?", "Explain it. in dB", "And why?", "Derive P_b."]);
    assert.equal(aimIn(text), "How far does it reach?");
  });

  it("are whatever has a question mark, if there is no such heading", () => {
    const text = "# Fragen\n\n1. Klicke Run.\n2. Wie groß? Erkläre.\n\nSee https://example.org/?a=1\n\n為什麼？";
    assert.deepEqual(questionsIn(text), ["Wie groß? Erkläre.", "為什麼？"]);
  });

  it("are told apart when they have the same words", () =>
    assert.deepEqual(questionsIn("- Why?\n- Why?"), ["Why?", "Why? (2)"]));

  it("each have their answer's place, within their item or after their paragraph", () => {
    const text = "1. One?\n2. Two.\n\nThree?";
    const html = instructionsHtml(text, (question, index) => `[${index} ${question}]`).replaceAll("\n", "");
    assert.equal(html, "<ol><li>One?[0 One?]</li><li>Two.</li></ol><p>Three?</p>[1 Three?]");
    assert.equal(
      instructionsHtml(text, () => ""),
      markdownHtml(text),
    );
  });

  it("are all found in our labs, which do not point to the answers and have no broken equation", () => {
    for (const name of EXAMPLES) {
      const text = instructionsOf(example(name), example(name)[0].id);
      assert.equal(questionsIn(text).length, text.split("## Questions")[1].match(/^\d\. /gm).length, name);
      assert.doesNotMatch(text, /labs\.md|expected answers/, name);
      assert.doesNotMatch(markdownHtml(text), /\$/, name);
    }
  });
});

describe("the aim of a lab", () => {
  it("leaves out a sentence that an equation completes, and nothing else", () => {
    assert.equal(aimIn("Find the gain. At 2.4 GHz it is\n\n$$G = a$$"), "Find the gain.");
    assert.equal(aimIn("Find the gain. Then plot it.\n\n$$G = a$$"), "Find the gain. Then plot it.");
    assert.equal(aimIn("Find the gain. Then plot it\n\nMore text."), "Find the gain. Then plot it");
  });

  it("is whole sentences in each of our labs", () => {
    for (const name of EXAMPLES) assert.match(aimIn(instructionsOf(example(name), example(name)[0].id)), /[.?]$/, name);
  });
});
