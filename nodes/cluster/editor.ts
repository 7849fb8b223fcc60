import type { Extension } from "../editor/extension";
import { passwordProblem } from "./url";

export const extension: Extension = {
  problem: (name, values) => (name === "url" ? passwordProblem(values.url) : undefined),
  label: ({ url }) => (typeof url === "string" ? url.replace(/^.*(@|\/\/)/, "") : undefined),
  prepare(dialog) {
    // Move the password from a pasted URL to the password field, which is not saved in the flow.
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
