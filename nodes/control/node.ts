import type { Node } from "node-red";
import { refusalOf, WbanError } from "../../src/base/errors";
import { memoize } from "../../src/base/memo";
import { isRecord } from "../../src/base/objects";
import { settingText } from "../../src/results/fields";
import { RUN } from "../../src/flow/script";
import { startsFlow, tabOf, type Wiring } from "../../src/flow/wiring";
import { findTarget } from "../../src/params/catalog";
import { typeOfName } from "../../src/params/names";
import { parseField } from "../../src/params/parse";
import type { Value } from "../../src/params/values";
import { CATALOG } from "../../src/link/registry";
import { deployedNow, setPosition, studentListeners, wiringOf } from "../runtime/deployed";
import { isReset, own, withParam, type Message } from "../runtime/messages/message";
import { nextRevision } from "../runtime/messages/cancellation";
import { Run, runOf } from "../runtime/results/run";
import { Store } from "../runtime/results/store";
import { defineNode, type Host } from "../runtime/wrapper";
import { CONTROL_FIELDS, CONTROL_TOPIC, controlFor, controlOf, type Control } from "./fields";

const TYPE = "wban-control";

/** How each running control starts its flow again, by the id of its node. */
const restarters = new Map<string, (revision: number, run: Run) => void>();

/** The controls furthest upstream of this one. A rerun starts there, so that it collects every control's value. */
function firstControls(wiring: Wiring, id: string): string[] {
  const controlsBefore = (one: string): string[] =>
    wiring
      .connected(one, "upstream")
      .map((other) => other.id)
      .filter((other) => restarters.has(other));
  const first = controlsBefore(id).filter((other) => controlsBefore(other).length === 0);
  return first.length ? first : [id];
}

function injectBefore({ RED, node }: Host<typeof CONTROL_FIELDS>, wiring: Wiring): Node | undefined {
  const found = wiring.connected(node.id, "upstream").find(({ saved }) => startsFlow(saved));
  return (found && RED.nodes.getNode(found.id)) ?? undefined;
}

/**
 * The distinct values that later nodes have for a control's field. If there are several, a control that has not been
 * moved leaves them alone. A value that cannot be read here, such as a ${VARIABLE}, counts as several values.
 */
const typedAfter = memoize((wiring: Wiring, id: string, param: string): string[] => {
  const { stage, name, field } = findTarget(CATALOG, "param", param);
  const nodes = wiring.connected(id, "downstream").filter(({ saved }) => saved.type === typeOfName(stage));
  const values = nodes.flatMap(({ saved }) => {
    try {
      return String(parseField(name, field, saved[name] ?? field.default));
    } catch {
      return ["", "?"];
    }
  });
  return [...new Set(values)];
});

/** The value that a control was moved to. It is valid until the control's field or starting value changes. */
interface Position {
  readonly start: string;
  readonly value: Value;
}

export = defineNode({ type: TYPE, title: "control", group: "view", fields: CONTROL_FIELDS }, (host) => {
  const { RED, node } = host;
  const store: Store<Position> = new Store(host, () => position);
  let position = store.read();
  /** The last input, unless it came from a sweep. */
  let latest: Message | undefined;

  function control(msg?: Message): Control & { start: string; passive?: boolean } {
    const params = host.settings.paramsFor(msg);
    const typed = params.value === "" ? typedAfter(wiringOf(RED), node.id, params.param) : [];
    const saved = controlOf(CATALOG, { ...params, value: params.value || (typed[0] ?? "") });
    const start = `${saved.target.param} ${saved.value}`;
    if (msg && "value" in host.settings.overridesIn(msg)) return { ...saved, start };
    const student = params.personal && deployedNow(RED).studentAt(node.id);
    const moved = !student && position?.start === start ? position.value : undefined;
    if (!msg) setPosition(node.id, moved === saved.value ? undefined : moved);
    if (student) return { ...controlFor(student, CATALOG, params), start };
    return { ...saved, start, value: moved ?? saved.value, passive: moved === undefined && typed.length > 1 };
  }

  function show({ target, value }: Control): void {
    host.status.show("done", settingText(target.param, value));
  }

  restarters.set(node.id, (revision, run) => {
    const start = (latest ? undefined : injectBefore(host, run.deployed.wiring)) ?? node;
    if (latest) run.goesOnFrom(runOf(RED, latest));
    const again = { ...latest, revision, [RUN]: run };
    host.schedule(
      {},
      async () => start.receive((await host.copy(again)) as Parameters<Node["receive"]>[0]),
      (error) => void (error && node.error(error)),
    );
  });

  // A notice with no value makes every editor's sidebar fetch its controls again.
  const announce = (): void => RED.comms.publish(CONTROL_TOPIC, { id: node.id }, false);
  announce();

  function onStudent(tab: string): void {
    const placed = wiringOf(RED).nodes.get(node.id);
    if (!placed || tabOf(placed) !== tab) return;
    // The last input has the seed of the student before.
    latest = undefined;
    announce();
    // The status already shows an error in the settings.
    if (!refusalOf(control)) show(control());
  }
  studentListeners.add(onStudent);

  return {
    check: () => show(control()),
    async input(msg, work) {
      const { send } = work;
      if (isReset(msg)) return send(msg);
      const current = control(msg);
      latest = own(msg, "sweep") ? undefined : await host.copy(msg);
      if (!current.passive)
        msg.params = withParam(msg.params, current.target.stage, current.target.name, current.value);
      show(current);
      send(msg);
    },
    reads: { state: () => control() },
    writes: {
      move(body) {
        const { target, start, locked } = control();
        if (locked)
          throw new WbanError("This control is personal: the student's name sets it, and it cannot be moved.");
        const moved = parseField(target.param, target.field, isRecord(body) ? body.value : undefined) as Value;
        position = { start, value: moved };
        store.changed();
        show(control());
        const revision = nextRevision();
        const run = new Run(deployedNow(RED));
        for (const id of firstControls(run.deployed.wiring, node.id)) restarters.get(id)?.(revision, run);
        RED.comms.publish(CONTROL_TOPIC, { id: node.id, value: moved }, false);
        return { value: moved };
      },
    },
    close(removed) {
      restarters.delete(node.id);
      studentListeners.delete(onStudent);
      setPosition(node.id, undefined);
      return store.close(removed);
    },
  };
});
