import { RED } from "../red";

const INTRODUCED = "editor.wbanIntroduced";
/** The height that a lab's buttons, controls and instructions need, in pixels. */
const ROOM_FOR_INSTRUCTIONS = 500;

/** Node-RED 5 stacks two panels in its right sidebar and has no API to fold one, so this clicks the footer's button. */
function foldLowerPanel(upper: string): void {
  const active = (half: string): unknown => RED.settings.get(`editor.sidebar.state.primary.${half}.active`);
  if (active("top") !== upper) return;
  const focused = document.activeElement as HTMLElement | null;
  $(".red-ui-sidebar-tab-bar button.selected")
    .filter((_, { dataset }) => dataset.tabId === active("bottom"))
    .trigger("click")
    .trigger("blur");
  focused?.focus();
}

/** At a user's first visit, shows a sidebar and makes room for it. Later, it changes nothing and returns false. */
export function introduce(sidebar: string, content: JQuery): boolean {
  if (RED.settings.get(INTRODUCED)) return false;
  RED.settings.set(INTRODUCED, true);
  RED.sidebar.show(sidebar);
  if (content[0].offsetHeight < ROOM_FOR_INSTRUCTIONS) foldLowerPanel(sidebar);
  return true;
}
