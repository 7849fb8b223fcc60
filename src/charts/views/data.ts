import { counted } from "../../base/units";
import { bytesOf } from "../../phy/bytes";
import type { Series } from "../chart";
import { minMaxLine } from "../decimate";
import { type View, never } from "../view";

interface State {
  readonly sent: Uint8Array;
  readonly received: Uint8Array;
}

/** The bytes of a message as a curve, which suits samples such as an ECG's. */
export const dataView: View<State> = {
  expects: "a channel that has passed a receiver",
  splitsBy: never,
  collect: (_, { channel }) =>
    channel?.packet && channel.reception && { sent: channel.packet.bits, received: channel.reception.decidedBits },

  draw(_traces, _, latest) {
    const [sent, received] = [bytesOf(latest.sent), bytesOf(latest.received)];
    const curve = (name: string, bytes: Uint8Array, colour: number): Series => ({
      name,
      mark: "line",
      colour,
      points: minMaxLine(
        bytes.length,
        (i) => i,
        (i) => bytes[i],
      ),
    });
    const subtitle = `${sent.filter((byte, i) => byte !== received[i]).length} of ${counted(sent.length, "byte")} wrong`;
    const series = [curve("Received", received, 1), curve("Sent", sent, 0)];
    return {
      kind: "xy",
      title: "Data sent and received",
      subtitle,
      x: { label: "Byte number" },
      y: { label: "Value (0 to 255)", min: 0 },
      series,
    };
  },
};
