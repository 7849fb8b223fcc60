// The tab's instructions, and the parts of the bench in which a student types: the name and the answers.
import { quote } from "../../../src/base/errors";
import { injectedBy } from "../../../src/flow/standalone/core-nodes";
import { cleanName, LONGEST_NAME, seedOf } from "../../../src/flow/student";
import { instructionsOf } from "../../../src/flow/tabs";
import { instructionsHtml, questionsIn } from "../../../src/report/questions";
import { flowOnCanvas } from "../places";
import { element, mayWrite, RED } from "../red";
import { notifyFailure } from "../requests";
import { keepStudentWork, onStudentWork, studentWork } from "./student";
import { onTabChange, onTabState, startingInjects, tellStudent } from "./tab";

const LONGEST_ANSWER = 10_000;

function answerBox(question: string, index: number): JQuery {
  const box = element("textarea", "wban-answer").attr({
    rows: 2,
    dir: "auto",
    maxlength: LONGEST_ANSWER,
    placeholder: "Your answer",
    "aria-label": `Answer ${index + 1}: ${question}`,
  });
  const { answers } = studentWork();
  return box
    .val(Object.hasOwn(answers, question) ? answers[question] : "")
    .on("input", () => keepStudentWork({ answers: { ...studentWork().answers, [question]: String(box.val()) } }));
}

export function instructionsPanel({ withAnswers = false } = {}): JQuery {
  const panel = element("div", "wban-steps").attr({ tabindex: 0, role: "region", "aria-label": "Steps" });
  let shown = "";
  function refresh(): void {
    const tab = RED.workspaces.active();
    const instructions = instructionsOf(flowOnCanvas(), tab);
    if (shown === (shown = tab + instructions)) return;
    panel.html(instructionsHtml(instructions, () => (withAnswers ? "<textarea></textarea>" : "")));
    const questions = questionsIn(instructions);
    panel.find("textarea").each((i, place) => void $(place).replaceWith(answerBox(questions[i], i)));
  }
  onTabChange(refresh);
  RED.events.on("editor:close", refresh);
  onStudentWork(() => {
    shown = "";
    refresh();
  });
  return panel;
}

/** The seed that a name gives the open tab. Undefined if there is no name, or if the inject nodes send their own seed. */
function seedFor(name = ""): number | undefined {
  const fixed = startingInjects().every(({ saved }) => injectedBy(saved).some(({ p }) => p === "seed"));
  return name && !fixed ? seedOf(name) : undefined;
}

/** The sidebar has no box for the name, so it says why a seed that is typed in a node has no effect. */
export function nameNote(): JQuery {
  const note = element("div", "wban-note");
  onTabState(({ student }) => {
    const seed = student && seedFor(student);
    note.toggle(Boolean(student));
    note.text(
      `This tab runs for ${quote(student)}${seed ? `, with the seed ${seed}` : ""}. Change or delete the name on the bench.`,
    );
  });
  return note;
}

/** The box for the student's name, with the seed that the name gives. */
export function namePanel(): JQuery {
  const input = element("input").attr({ type: "text", maxlength: LONGEST_NAME, dir: "auto", autocomplete: "off" });
  const note = element("span", "wban-note");
  function showSeed(): void {
    const seed = seedFor(studentWork().name);
    note.text(seed === undefined ? "" : `Seed ${seed}`);
  }
  input.on("input", () => keepStudentWork({ name: cleanName(input.val()) }));
  input.on("change", () => void tellStudent().then(showSeed, notifyFailure));
  function show(): void {
    input.val(studentWork().name).prop("disabled", !mayWrite());
    showSeed();
  }
  onTabChange(show);
  onStudentWork(show);
  const title = "Type it before you run. It goes into the report, and it sets your own seed and any personal controls.";
  return element("div", "wban-student").append(
    element("label", "", "Name or number").attr({ title }).append(input),
    note,
  );
}
