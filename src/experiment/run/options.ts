import { choice, number, numberOrAuto, text } from "../../params/fields";

export const STOP_FIELDS = {
  method: choice({
    label: "Method",
    help: "The fast method computes each channel's probability of errors, so it reaches very low error rates. Counting simulates every sample and counts the errors.",
    options: { count: "Count errors", fast: "Fast" },
    default: "count",
    fresh: "fast",
  }),
  precision: number({
    label: "Stop at precision",
    help: "The run stops when the half-width of the 95% confidence interval, divided by the BER, falls to this value. A search uses the figure that it searches for instead of the BER.",
    unit: "share",
    default: 0.1,
    min: 0.001,
    max: 1,
    when: { method: ["fast"] },
  }),
  screening: choice({
    label: "Screen channels",
    help: "Screening saves time when most errors come from a few channels whose paths cancel. A long run then computes all of those channels, and only a sample of the others.",
    options: { off: "Never", auto: "Where it saves time" },
    default: "off",
    fresh: "auto",
    when: { method: ["fast"] },
    rare: true,
  }),
  targetErrors: number({
    label: "Stop at errors",
    help: "The run stops after this many packet errors, or this many channels in outage if each channel carries several packets. 0 means no target. It applies only when errors are counted.",
    default: 100,
    min: 0,
    max: 1e12,
    integer: true,
  }),
  maxTrials: number({
    label: "Stop at trials",
    help: "The run stops after this many trials. A trial is one random draw of the channel.",
    default: 100_000,
    min: 1,
    max: 1e15,
    integer: true,
  }),
  maxSeconds: number({
    label: "Stop after",
    help: "The time limit for each point; 0 means no limit. A run that stops at its time limit does not repeat exactly.",
    unit: "s",
    default: 60,
    min: 0,
    max: 2e6,
  }),
  packetsPerChannel: number({
    label: "Packets per channel",
    help: "The number of packets sent over each channel. With more than one, each channel has its own PER, which gives the outage.",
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
  help: "The number of threads on this machine. Auto or 0 starts one for each available core, and a lack of memory may allow fewer. The number never changes a result.",
  min: 0,
  max: 256,
  integer: true,
  rare: true,
});

const SEARCHING = { search: ["outage", "per", "ber"] };

export const SEARCH_FIELDS = {
  search: choice({
    label: "Search for",
    help: "Finds the value of one field at which the chosen figure just meets a target.",
    options: { off: "Nothing", outage: "An outage", per: "A PER", ber: "A BER" },
    default: "off",
  }),
  searchTarget: number({
    label: "At most",
    help: "The target: the highest outage, PER or BER that you accept.",
    unit: "share",
    default: 0.05,
    min: 1e-12,
    max: 0.999,
    when: SEARCHING,
  }),
  searchParam: text({
    label: "By changing",
    help: "The field whose value the search changes.",
    default: "transmitter.powerDbm",
    offers: "numbers",
    when: SEARCHING,
  }),
  searchFrom: text({
    label: "From",
    help: "One end of the range to search, in the unit of that field.",
    default: "-60",
    when: SEARCHING,
  }),
  searchTo: text({ label: "To", help: "The other end of the range.", default: "0", when: SEARCHING }),
};
