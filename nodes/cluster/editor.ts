import type { Extension } from "../editor/extension";
import { passwordProblem } from "./url";

export const extension: Extension = {
  problem: (name, values) => (name === "url" ? passwordProblem(values.url) : undefined),
  label: ({ url }) => (typeof url === "string" ? url.replace(/^.*(@|\/\/)/, "") : undefined),
  prepare(dialog) {
    // A pasted URL gives its password to the field that keeps it out of the flow.
    dialog.input("url").on("change", () => {
      const [, start, password, end] =
        /^(rediss?:\/\/[^/@:]*):(.+)@([^@]*)$/.exec(String(dialog.input("url").val())) ?? [];
      if (password === undefined) return;
      dialog
        .input("password")
        .val(password.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))));
      dialog.input("url").val(start.endsWith("/") ? start + end : `${start}@${end}`);
    });
  },
};
