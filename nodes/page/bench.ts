// The editor's bench as a whole page, with two buttons of its own.
import { CATALOG } from "../../src/link/registry";
import { Bench } from "../editor/bench/bench";
import { keepStudentWork } from "../editor/bench/student";
import { followTab } from "../editor/bench/tab";
import { button } from "../editor/red";
import { followPlots } from "../plot/feed";
import { showFlow, type ShownFlow } from "./flow-view";

const SURE =
  "Remove the name, the answers, the pictures and the sliders' positions that this browser keeps for this lab?";

/** `forget` removes what the nodes have stored. */
export function showBench(shown: ShownFlow, forget: () => Promise<void>): void {
  async function startAgain(): Promise<void> {
    if (!confirm(SURE)) return;
    keepStudentWork({ name: "", answers: {} });
    await forget();
    location.reload();
  }
  followPlots();
  followTab();
  new Bench(CATALOG, [
    button("Flow", () => showFlow(shown)).attr(
      "title",
      "See the nodes and their settings, or take the flow to Node-RED",
    ),
    button("Start again", startAgain).attr("title", "Clear this lab for the next student"),
  ]).stay();
}
