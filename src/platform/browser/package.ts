import type * as Node from "../package";

/** The page's build defines this: the files of the package that the page needs, in base64, by their paths. */
declare const BUNDLED_FILES: Readonly<Record<string, string>>;

export const PACKAGE_ROOT = "";

export const packageFile: typeof Node.packageFile = (path) => Buffer.from(BUNDLED_FILES[path], "base64");

export const PACKAGE_VERSION: string = (JSON.parse(packageFile("package.json").toString()) as { version: string })
  .version;
