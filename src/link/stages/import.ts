import { WbanError } from "../../base/errors";
import { memoize } from "../../base/memo";
import { keysOf } from "../../base/objects";
import { counted, short, tenths, withPrefix } from "../../base/units";
import { SECTION_NODES, sectionInWords } from "../channel/sections";
import { IMPORT_FIELDS } from "../../measurement/import-fields";
import { mappedGain, sectionsOfMeasurement } from "../../measurement/imported";
import { lateBandDoubts } from "../../phy/band-limits";
import { postureDoubts } from "../channel/fixed-loss";
import { defineStage } from "../stage";

/** Cached, since finding the paths in a sweep costs as much as hundreds of packets and is the same in every trial. */
const sectionsOf = memoize(sectionsOfMeasurement, 2);

/** A measurement as a stage. The recipe carries the file's data, so it can be replayed on any machine. */
export const importStage = defineStage({
  name: "import",
  title: "import",
  fields: IMPORT_FIELDS,
  fastMethod: true,
  setsGain: true,
  readsFile: true,
  precedes: ["taps", "interference", "noise", "reception"],

  run(channel, { band, carrierHz, powerDbm }, context) {
    const { sections: read, notes } = sectionsOf(context.data, band, carrierHz, powerDbm);
    if (read.motion && channel.link)
      throw new WbanError("The motion comes too late to move the body. Put the import node before the topology node.");
    const mapped = read.lossMap && channel.link && mappedGain(read.lossMap, channel.link);
    const sections = mapped ? { ...read, pathGain: mapped.pathGain } : read;
    for (const name of keysOf(SECTION_NODES)) {
      if (!sections[name] || !channel[name]) continue;
      throw new WbanError(
        `The file gives a ${sectionInWords(name)}, and this channel has one already. Remove the ${SECTION_NODES[name]} node before the import node.`,
      );
    }
    context.note([...notes, ...(mapped?.notes ?? [])]);
    const { pathGain } = sections;
    context.note(postureDoubts({ link: channel.link, pathGain }));
    if (sections.signal)
      for (const name of ["band", "carrierHz"]) context.ignores(name, "a recording is a signal, not a channel");
    if (pathGain && channel.packet) context.note(lateBandDoubts(channel.packet, pathGain));
    return sections;
  },

  summary({ signal, packet, response, profile, pathGain, trace, motion, lossMap }) {
    if (lossMap && !pathGain) return `a map of ${counted(lossMap.losses.length, "link")}`;
    if (motion && !pathGain) return `a motion of ${short(motion.durationS)} s`;
    if (trace) return `${counted(trace.gainsDb.length, "reading")}, mean ${tenths(trace.meanGainDb)} dB`;
    if (signal && !packet) return `${counted(signal.length, "sample")} at ${withPrefix(signal.sampleRateHz, "Hz")}`;
    // Name the carrier, because an analyzer after this node shows the whole sweep's mean gain, which may be far off.
    const atCarrier = response && pathGain && pathGain.gainDb !== response.meanGainDb;
    const parts = [
      response && counted(response.re.length, "point"),
      profile && counted(profile.delaysNs.length, "path"),
      `${tenths(pathGain?.gainDb ?? 0)} dB${atCarrier ? ` at ${withPrefix(pathGain.frequencyHz, "Hz")}` : ""}`,
    ];
    return parts.filter(Boolean).join(", ");
  },
});
