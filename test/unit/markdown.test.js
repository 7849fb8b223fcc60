const assert = require("node:assert/strict");
const { markdownHtml } = require("../../dist/src/vendor/markdown");

describe("a tab's steps as HTML", () => {
  it("have lists, tables and links to the web", () => {
    const html = markdownHtml("1. Click **Run**.\r\n2. See https://example.org/a\r\n\r\n| a |\r\n| - |\r\n| b |");
    for (const part of ["<li>Click <strong>Run</strong>.</li>", '<a href="https://example.org/a"', "<td>b</td>"])
      assert.ok(html.includes(part), part);
  });

  it("have nothing that loads or runs", () => {
    const html = markdownHtml('<img src=x> ![a <b>](http://example.org/x.png) [b](javascript:go()) [c](/flows "d")');
    assert.doesNotMatch(html, /<img|<b>|href=/);
  });

  it("have equations as MathML, within a sentence and on a line of their own", () => {
    const html = markdownHtml("So $E_b$ is:\n\n$$\\frac{a}{b}$$");
    assert.match(html, /<p>So <math><msub><mi>E<\/mi><mi>b<\/mi><\/msub><\/math> is:<\/p>/);
    assert.match(html, /<math display="block".*<mfrac><mi>a<\/mi><mi>b<\/mi><\/mfrac>/);
  });

  it("leave prices, variables, code and broken equations as text", () => {
    for (const text of ["$5 and $10", "${A} or ${B}", "`$a$`", "\\$a\\$", "$\\frac{a$", "$\\def\\a{\\a\\a}\\a$"])
      assert.doesNotMatch(markdownHtml(text), /<math/, text);
  });

  it("have nothing that loads or runs in an equation either", () => {
    const texts = ["\\href{javascript:go()}{a}", "\\includegraphics{a.png}", "\\text{<img src=x>}", "\\style{a:b}{c}"];
    for (const text of texts) assert.doesNotMatch(markdownHtml(`$${text}$`), /<img|href=|<mglyph|a:b"/, text);
  });

  // A parser whose time grows with the square of the length would take hours for these.
  for (const piece of ["*a ", "[a](", "> ", "$a "])
    it(`are made of a megabyte of "${piece}" @slow`, () =>
      assert.ok(
        markdownHtml(`The start.\n\n${piece.repeat(2 ** 20 / piece.length)}\n\nThe end.`).includes("The end."),
      ));
});
