import { RED } from "./red";

/** Downloads a file. Its name starts with the open tab's name, so that the files of two labs have different names. */
export function download(content: Blob, name: string, extension: string): void {
  const words = [RED.nodes.workspace(RED.workspaces.active())?.label, name].filter(Boolean).join(" - ");
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), {
    href,
    download: `${words.replace(/[\\/:*?"<>|]+/g, " ").slice(0, 120)}.${extension}`,
  }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}
