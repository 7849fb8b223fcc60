// The page that lists a folder of shared labs.
import { PACKAGE_VERSION } from "../platform/package";
import { escapeHtml } from "../vendor/markdown";
import { documentHtml, EMPTY_ICON } from "./document";
import { tag } from "./markup";

/** A lab that was written to `file`, or the reason why it was not. */
export type Listed = { readonly name: string } & (
  { readonly file: string; readonly aim: string } | { readonly refusal: string }
);

const TITLE = "Labs on wireless body area networks";

const STYLE = `
:root { color-scheme: light dark }
body { max-width: 780px; margin: 2em auto; padding: 0 1em; font: 16px/1.45 Helvetica, Arial, sans-serif }
ul { padding: 0; list-style: none }
li { margin: 0 0 .9em }
li a, li b { display: block; font-weight: bold }`;

export function indexHtml(labs: readonly Listed[]): string {
  const shared = labs.flatMap((lab) =>
    "file" in lab
      ? `<li><a href="./${encodeURIComponent(lab.file)}">${escapeHtml(lab.name)}</a>${escapeHtml(lab.aim)}</li>`
      : [],
  );
  const others = labs.flatMap((lab) =>
    "refusal" in lab ? `<li>${tag("b", lab.name)}${escapeHtml(lab.refusal)}</li>` : [],
  );
  const body = `${tag("h1", TITLE)}
<p>Each lab is one file, which runs in your browser with nothing to install. Save it, and it works offline too.</p>
<ul>
${shared.join("\n")}
</ul>
${others.length ? `<h2>Labs that have no page</h2>\n<ul>\n${others.join("\n")}\n</ul>` : ""}
${tag("p", `Made with @wban/node-red-wban ${PACKAGE_VERSION}.`)}`;
  return documentHtml({ title: TITLE, allowed: ["img-src data:"], head: [EMPTY_ICON], style: STYLE, body });
}
