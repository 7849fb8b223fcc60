import { choice, number, numberOrAuto, text } from "../../params/fields";

export const STOP_FIELDS = {
  method: choice({
    label: "Method",
    help: "Fast works out each channel's chance of errors, and so reaches rare ones. Counting sends every sample.",
    options: { count: "Count errors", fast: "Fast" },
    default: "count",
    fresh: "fast",
  }),
  precision: number({
    label: "Stop at precision",
    help: "The half-width of the 95% interval over the BER, or over the figure that is searched for.",
    unit: "share",
    default: 0.1,
    min: 0.001,
    max: 1,
    when: { method: ["fast"] },
  }),
  screening: choice({
    label: "Screen channels",
    help: "Where a few channels whose paths cancel carry the errors, a long run works out all of those and a sample of the rest.",
    options: { off: "Never", auto: "Where it saves time" },
    default: "off",
    fresh: "auto",
    when: { method: ["fast"] },
    rare: true,
  }),
  targetErrors: number({
    label: "Stop at errors",
    help: "Packet errors, or channels in outage when a channel carries several packets; 0 for no target. It holds only where errors are counted.",
    default: 100,
    min: 0,
    max: 1e12,
    integer: true,
  }),
  maxTrials: number({
    label: "Stop at trials",
    help: "A trial is one draw of the channel.",
    default: 100_000,
    min: 1,
    max: 1e15,
    integer: true,
  }),
  maxSeconds: number({
    label: "Stop after",
    help: "For each point; 0 for no limit. A run that ends by time does not repeat exactly.",
    unit: "s",
    default: 60,
    min: 0,
    max: 2e6,
  }),
  packetsPerChannel: number({
    label: "Packets per channel",
    help: "More than one gives each channel its own PER, and so the outage.",
    default: 1,
    min: 1,
    max: 1e6,
    integer: true,
  }),
  perTarget: number({
    label: "Outage above PER",
    help: "A channel is in outage when its PER is above this. The default is the usual design target (assumed).",
    unit: "share",
    default: 0.1,
    min: 0,
    max: 0.999,
  }),
};

export const WORKERS_FIELD = numberOrAuto({
  label: "Workers",
  help: "The threads on this machine; auto or 0 for one for each core that may be used. Memory may allow fewer. It never changes a result.",
  min: 0,
  max: 256,
  integer: true,
  rare: true,
});

const SEARCHING = { search: ["outage", "per", "ber"] };

export const SEARCH_FIELDS = {
  search: choice({
    label: "Search for",
    help: "Finds the value of one field at which this figure just meets a target.",
    options: { off: "Nothing", outage: "An outage", per: "A PER", ber: "A BER" },
    default: "off",
  }),
  searchTarget: number({
    label: "At most",
    help: "The target.",
    unit: "share",
    default: 0.05,
    min: 1e-12,
    max: 0.999,
    when: SEARCHING,
  }),
  searchParam: text({
    label: "By changing",
    help: "The field to search.",
    default: "transmitter.powerDbm",
    offers: "numbers",
    when: SEARCHING,
  }),
  searchFrom: text({
    label: "From",
    help: "One end of the range, in that field's unit.",
    default: "-60",
    when: SEARCHING,
  }),
  searchTo: text({ label: "To", help: "The other end of the range.", default: "0", when: SEARCHING }),
};
