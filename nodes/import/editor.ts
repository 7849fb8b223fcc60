import { withPrefix } from "../../src/base/units";
import type { Dialog, Extension } from "../editor/extension";
import { element, smallButton } from "../editor/red";
import { MAX_DROPPED_BYTES, isFile, type DroppedFile } from "./fields";
import { showPreview } from "./preview";
import { whyNoRoom, whyTooManyFiles } from "./room";

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).replace(/^[^,]*,?/, ""));
    reader.onerror = () => reject(new Error(`${file.name} cannot be read.`));
    reader.readAsDataURL(file);
  });
}

function prepare(dialog: Dialog): void {
  const [name, refusal] = [element("div"), element("div", "wban-problem").attr("role", "alert")];
  const picker = element("input").attr("type", "file").hide() as JQuery<HTMLInputElement>;
  const keep = (file: DroppedFile | null): void => {
    dialog.data.file = file;
    refusal.text("");
    dialog.refresh();
  };
  const remove = smallButton("Remove", () => keep(null));
  const choose = smallButton("Choose a file…", () => picker[0].click());
  const zone = element("div", "wban-drop").append(name, choose, remove, refusal, picker);
  dialog.row("file").find(".wban-input").append(zone);

  function take(file: File | undefined): void {
    if (!file) return;
    if (file.size > MAX_DROPPED_BYTES)
      return void refusal.text(
        `${file.name} is over 2 MB, too large to keep in a flow. Read it with a "read file" node.`,
      );
    base64Of(file).then(
      (base64) => {
        const dropped = { name: file.name, base64 };
        const problem = whyNoRoom(dialog.node.id, dropped);
        if (problem) refusal.text(problem);
        else keep(dropped);
      },
      (error: Error) => refusal.text(error.message),
    );
  }

  picker.on("change", () => take(picker[0].files?.[0]));
  // Returning false stops the editor from treating the dropped file as a flow to import.
  zone.on("dragenter dragover dragleave drop", ({ type, originalEvent }) => {
    zone.toggleClass("wban-drop-over", type === "dragenter" || type === "dragover");
    if (type === "drop") take((originalEvent as DragEvent).dataTransfer?.files[0]);
    return false;
  });
  dialog.onChange(() => {
    const { file } = dialog.data;
    name.text(
      isFile(file) ? `${file.name} (${withPrefix(Math.floor(0.75 * file.base64.length), "B", 2)})` : "Drop a file here",
    );
    remove.toggle(isFile(file));
  });
  showPreview(dialog);
}

export const extension: Extension = {
  prepare,
  problem: (name, { file }) => (name === "file" && isFile(file) ? whyTooManyFiles() : undefined),
  label: ({ file }) => (isFile(file) ? file.name : undefined),
};
