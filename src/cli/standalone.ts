// Our nodes in the stand-in for Node-RED, for the commands that must not run a flow's own code.
import { randomUUID } from "node:crypto";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { OUR_NODES } from "../flow/standalone/refusals";
import { StandaloneRuntime } from "../flow/standalone/runtime";
import type { Fields } from "../params/fields";
import { PACKAGE_ROOT } from "../platform/package";

type NodeModule = ((RED: never) => void) & { readonly definition: { readonly fields: Fields } };

const load = createRequire(join(PACKAGE_ROOT, "package.json"));
const modules = new Map([...OUR_NODES].map(([type, file]) => [type, load(`./${file}`) as NodeModule]));

export const fieldsOf = (type: string): Fields | undefined => modules.get(type)?.definition.fields;

/** Its user folder does not exist and is never written. So held runs survive a deploy in memory, for this runtime alone. */
export const newRuntime = (): StandaloneRuntime =>
  new StandaloneRuntime([...modules.values()], { userDir: join(tmpdir(), randomUUID()), readOnly: true });
