import { RED } from "./red";

/** Downloads a file. Its name has the student's and the open tab's, so that no two students or labs give one name. */
export function download(content: Blob, name: string, extension: string, student = ""): void {
  const words = [student, RED.nodes.workspace(RED.workspaces.active())?.label, name].filter(Boolean).join(" - ");
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), {
    href,
    download: `${words.replace(/[\\/:*?"<>|]+/g, " ").slice(0, 120)}.${extension}`,
  }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}
