import { actionPath } from "../runtime/definition";
import { element, RED, type EditorNode } from "./red";

const NOTICE_MS = 8000;

type Addressed = Pick<EditorNode, "id" | "type">;

function whyNotRunning(): string {
  if (RED.nodes.workspace(RED.workspaces.active())?.disabled)
    return "This tab is disabled. Right-click its name, choose Enable flow, and deploy.";
  if (RED.runtime.started) return "This node is not running. Deploy the flow first.";
  return RED.nodes.filterNodes({ type: "unknown" }).length > 0
    ? "All flows are stopped, because some nodes are of an unknown type. Install those, or delete them and deploy."
    : "All flows are stopped. Choose Start or Restart Flows in the menu beside Deploy.";
}

function reasonOf({ status, responseJSON }: JQuery.jqXHR): string {
  if (status === 401) return "You are not allowed to do this.";
  if (status === 404) return whyNotRunning();
  if (status === 409) return "The flows have been changed in another editor. Reload this one, and try again.";
  return (responseJSON as { error?: string } | undefined)?.error ?? "Node-RED does not answer.";
}

/** Uses jQuery, because the editor adds the user's access token to jQuery's requests. */
export function request<Answer>(url: string, options: JQuery.AjaxSettings): Promise<Answer> {
  return new Promise((resolve, reject) => {
    void $.ajax({ url, ...options, success: resolve, error: (answer) => reject(new Error(reasonOf(answer))) });
  });
}

const urlOf = ({ type, id }: Addressed, action: string): string => actionPath(type, encodeURIComponent(id), action);

export const posting = (body: object): JQuery.AjaxSettings => ({
  type: "POST",
  contentType: "application/json",
  data: JSON.stringify(body),
});

/** Undefined for a node that is not running. */
export const read = <Answer>(node: Addressed, action: string): Promise<Answer | undefined> =>
  request(urlOf(node, action), { cache: false });

export const write = <Answer>(node: Addressed, action: string, body: object = {}): Promise<Answer> =>
  request(urlOf(node, action), posting(body));

/** Shows an error. A modal page would cover Node-RED's own notice, so the error is then shown on that page. */
export function notifyFailure(error: Error, shownMs = NOTICE_MS): void {
  const page = $("dialog[open]").last();
  if (page.length === 0) return void RED.notify(element("p", "", error.message), "error");
  const notice = element("div", "wban-notice", error.message).attr("role", "alert").appendTo(page);
  if (shownMs < Infinity) setTimeout(() => notice.remove(), shownMs);
}

/** Asks a question in one of Node-RED's notices. True if the user chooses `action`, and false for Cancel. */
export function confirmed(question: string, action: string): Promise<boolean> {
  return new Promise((resolve) => {
    const answer = (yes: boolean) => (): void => {
      notice.close();
      resolve(yes);
    };
    const buttons = [
      { text: "Cancel", click: answer(false) },
      { text: action, class: "primary", click: answer(true) },
    ];
    const notice = RED.notify(element("p", "", question), { type: "warning", modal: true, fixed: true, buttons });
  });
}

/** Wraps a task so that it never overlaps itself. All the calls made while it runs cause one more run afterwards. */
export function oneAtATime(task: () => Promise<void>): () => void {
  let [running, again] = [false, false];
  function start(): void {
    again = running;
    if (running) return;
    running = true;
    void task().finally(() => {
      running = false;
      if (again) start();
    });
  }
  return start;
}
