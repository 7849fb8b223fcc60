import { PRESETS } from "../../src/phy/families";
import type { transmitterStage } from "../../src/link/stages/transmitter";
import type { Dialog, Extension, ParamsOf } from "../editor/extension";
import { element } from "../editor/red";

/** A packet that is left at its default is cut to what the frame carries. A longer one that was typed is refused. */
function prepare(dialog: Dialog): void {
  const note = element("div", "wban-remark").appendTo(dialog.row("packetBits"));
  dialog.onChange(() => {
    const { preset, packetBits } = dialog.params<ParamsOf<typeof transmitterStage>>();
    const cut = preset !== "none" && PRESETS[preset].frame && packetBits < Number(dialog.values().packetBits);
    note.text(cut ? `${packetBits} bits are sent: this radio's frame carries ${packetBits / 8} octets.` : "");
  });
}

export const extension: Extension = { prepare };
