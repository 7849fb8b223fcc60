import { withPrefix } from "../../src/base/units";
import { flowOnCanvas } from "../editor/places";
import { RED } from "../editor/red";
import { DEPLOY_LIMIT_SETTING, type DroppedFile, isFile } from "./fields";

/** Room for the nodes that the user has yet to add. */
const SPARE_BYTES = 100_000;

/** The most that one deploy may carry. Node-RED takes it as bytes, or as text such as "5mb". */
function deployLimit(): number {
  const [, number = "5", unit = ""] = /^([\d.]+) *([kmgt]?)/i.exec(String(RED.settings[DEPLOY_LIMIT_SETTING])) ?? [];
  return Number(number) * 1024 ** ["", "k", "m", "g", "t"].indexOf(unit.toLowerCase());
}

function refusal(bytes: number): string | undefined {
  if (bytes <= deployLimit()) return undefined;
  return `With this file the flows would have ${withPrefix(bytes, "B", 2)}, and Node-RED deploys up to ${withPrefix(deployLimit(), "B", 2)}. Read it with a "read file" node instead.`;
}

/** The refusal of a file that would make the flows too large. All the tabs together must fit in one deploy. */
export function whyNoRoom(id: string, file: DroppedFile): string | undefined {
  const others = flowOnCanvas().filter((node) => node.id !== id);
  return refusal(new Blob([JSON.stringify([others, file])]).size + SPARE_BYTES);
}

/** Like `whyNoRoom`, but counts only the files, which is quick enough for a validator. It catches pasted nodes. */
export function whyTooManyFiles(): string | undefined {
  const files = RED.nodes
    .filterNodes({ type: "wban-import" })
    .map(({ file }) => file)
    .filter(isFile);
  return refusal(files.reduce((sum, { base64 }) => sum + base64.length, 0));
}
