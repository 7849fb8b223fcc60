// The frame of every HTML file that the package writes.
import { tag } from "./markup";

interface DocumentParts {
  /** Plain text. The other parts are HTML or CSS, and go in as they are. */
  readonly title: string;
  /** The directives of the content security policy, for what the file needs besides its own style. All else is forbidden. */
  readonly allowed?: readonly string[];
  readonly head: readonly string[];
  readonly style: string;
  readonly body: string;
}

/** Without an icon, a browser would ask the web server for one. It needs the directive `img-src data:`. */
export const EMPTY_ICON = '<link rel="icon" href="data:,">';

export function documentHtml({ title, allowed = [], head, style, body }: DocumentParts): string {
  const policy = ["default-src 'none'", "style-src 'unsafe-inline'", ...allowed];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
${tag("title", title)}
${head.join("\n")}
<style>${style}</style>
</head>
<body>
${body}
</body>
</html>
`;
}
