import { typeOfName } from "../../../src/params/names";
import { addOwnTab, INJECT, type NewNode } from "./own-tab";
import { propose } from "./tab";

const SWEPT = "transmitter.powerDbm";
const STAGES = {
  topology: {},
  pathGain: {},
  delayProfile: {},
  transmitter: { packetBits: 256 },
  convolution: {},
  noise: {},
  receiver: {},
};

const INSTRUCTIONS = `## Steps

1. Click **Run** for the bit error rate against the power.
2. Click **Hold** on the picture, to keep the curve.
3. Double-click a node, change a setting, deploy, and run again. The new curve is drawn beside the old one.
4. If the errors leave the range, open the sweep node: it proposes a new one.
`;

function chainOf(values: string): NewNode[] {
  const stage = (name: keyof typeof STAGES, x: number, y: number): NewNode => [typeOfName(name), x, y, STAGES[name]];
  return [
    ["inject", 100, 40, INJECT],
    ["wban-sweep", 230, 40, { axes: [{ param: SWEPT, values }] }],
    stage("topology", 370, 40),
    stage("pathGain", 520, 40),
    stage("delayProfile", 680, 40),
    stage("transmitter", 120, 140),
    stage("convolution", 300, 140),
    stage("noise", 460, 140),
    stage("receiver", 610, 140),
    ["wban-monte-carlo", 140, 240, { maxTrials: 10_000 }],
    ["wban-plot", 400, 240, { size: "medium" }],
  ];
}

/** Opens a tab with a whole link, a sweep over the powers at which it has errors, a Monte Carlo node and a plot. */
export async function newLink(): Promise<void> {
  await addOwnTab("My link", INSTRUCTIONS, chainOf((await propose(STAGES, SWEPT)) ?? ""));
}
