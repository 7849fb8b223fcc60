import { addOwnTab, INJECT, type NewNode } from "./own-tab";

const INSTRUCTIONS = `## Steps

1. Click **Run**. Four sensors on a walking person send to a hub on the waist, each at the data rate of an ECG.
2. Click the left picture, and then **Numbers**. The table has a line for each sensor.
3. Double-click the mac node, and set **Access** to CSMA/CA. Deploy, and run again. Compare the latency and the current.
4. Choose other sensors or another posture in the topology node, or another application in the traffic node. Deploy, and run again.
`;

const SENSORS = ["head", "chest", "left-wrist", "right-ankle"];

const CHAIN: readonly NewNode[] = [
  ["inject", 100, 25, INJECT],
  ["wban-topology", 240, 25, { mode: "network", sensors: SENSORS, rx: "waist", posture: "walking" }],
  ["wban-path-gain", 400, 25, { model: "body", band: "2.4ghz" }],
  ["wban-fading", 550, 25, { model: "body" }],
  ["wban-transmitter", 120, 110, { preset: "2.4ghz-971.4", samplesPerSymbol: 1, powerDbm: 0, packetBits: 240 }],
  ["wban-convolution", 300, 110],
  ["wban-noise", 460, 110],
  ["wban-receiver", 610, 110, { implementationLossDb: 6 }],
  ["wban-traffic", 100, 195, { application: "ecg" }],
  ["wban-mac", 330, 195, { durationS: 10 }],
  ["wban-battery", 560, 195],
  ["wban-plot", 90, 280, { chart: "latency", size: "half" }],
  ["wban-plot", 490, 280, { chart: "energy", size: "half" }],
];

/** Opens a tab with four sensors and a hub, from their links to their batteries, and plots of latency and current. */
export const newNetwork = (): Promise<void> => addOwnTab("My network", INSTRUCTIONS, CHAIN);
