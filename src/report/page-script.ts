// The script of a shared page: the bundle of nodes/page, and the bundles of src/vendor that it loads.
import { packageFile } from "../platform/package";

/** A script that can stand inside HTML, where these two texts would change how the rest of the file is read. */
export const inlineScript = (script: string): string =>
  script.replaceAll("<!--", "\\x3C!--").replace(/<\/(?=script)/gi, "<\\/");

/** A vendor's module is run when it is first required, so a worker pays only for those that it uses. */
export function pageScript(): string {
  const main = packageFile("dist/page/script.js").toString();
  const modules = [...new Set(main.match(/(?<=")vendor\/\w+(?=")/g))].map(
    (name) => `"${name}": (module, exports) => {${packageFile(`dist/src/${name}.js`).toString()}\n}`,
  );
  return inlineScript(`((modules, loaded) => {
const require = (name) => {
  if (!loaded[name]) modules[name]((loaded[name] = { exports: {} }), loaded[name].exports);
  return loaded[name].exports;
};
${main}})({${modules.join(",\n")}}, {});`);
}
