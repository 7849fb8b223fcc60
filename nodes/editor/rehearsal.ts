import type { Catalog } from "../../src/params/catalog";
import { inPlainWords } from "../../src/params/words";
import type { Chain } from "../../src/link/settings/unread";
import { mayWrite } from "./red";
import { write } from "./requests";

/** A dry run: asks the runtime to try a dialog's stage, and shows the refusal that a real run would give. */
export class Rehearsal {
  private asked = "";

  constructor(
    private readonly box: JQuery,
    private readonly catalog: Catalog,
    private readonly stage: string,
  ) {}

  /** With no chain, this only clears the message. */
  tryChain(chain: Chain | undefined): void {
    const key = JSON.stringify(chain ?? null);
    if (key === this.asked) return;
    this.asked = key;
    this.box.empty();
    if (!chain || !mayWrite()) return;
    const show = (refusal = ""): void => {
      if (key !== this.asked) return;
      const reason = inPlainWords(refusal, this.catalog, this.catalog[this.stage].fields);
      // A model's card may have said so already.
      const told = this.box.siblings(".wban-extra").text().includes(reason);
      this.box.text(told ? "" : `This node cannot run as it is. ${reason}`);
      if (!told) this.box[0].scrollIntoView({ block: "nearest" });
    };
    write<{ refusal?: string }>({ type: "wban-stage", id: this.stage }, "rehearse", chain).then(
      ({ refusal }) => show(refusal),
      () => show(),
    );
  }
}
