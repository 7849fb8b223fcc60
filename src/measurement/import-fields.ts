import { BAND_LABELS } from "../propagation/models/bands";
import { choice, number, numberOrAuto, text, type Params } from "../params/fields";

const PORTS = { format: ["auto", "touchstone", "table"] };
const TABLE = { format: ["auto", "table"] };
const FROM_HEADER = { auto: "From the header" };

const port = (label: string, help: string, initial: number): ReturnType<typeof number> =>
  number({ label, help, default: initial, min: 1, max: 999, integer: true, when: PORTS });

/** How a file is read. */
export const IMPORT_FIELDS = {
  format: choice({
    label: "Format",
    help: "The format of the file. Auto recognises it from the content.",
    options: {
      auto: "Auto",
      touchstone: "Touchstone",
      table: "Table (CSV, TSV, xlsx, CITIfile)",
      sigmf: "SigMF recording",
      castalia: "Castalia path loss map",
      json: "Saved channel or fit (JSON)",
      bvh: "BVH motion",
    },
    default: "auto",
    notInAll: ["bvh"],
  }),
  columns: text({
    label: "Columns",
    help: 'The role of each column of a table, by number or title, as in "1=distance cm, RSSI=rssi". If it is blank, the roles are guessed from the titles. Choosing from the lists in the preview fills it in.',
    default: "",
    when: TABLE,
  }),
  toPort: port("To port", "The port that receives the signal: the 2 of S21.", 2),
  fromPort: port("From port", "The port that sends the signal: the 1 of S21.", 1),
  quantity: choice({
    label: "Levels are",
    help: "Whether a table's column in dB holds a gain, a loss or a received power.",
    options: { ...FROM_HEADER, gain: "Gain (negative)", loss: "Loss (positive)", rssi: "Received power in dBm" },
    default: "auto",
    when: TABLE,
  }),
  unit: choice({
    label: "First column in",
    help: "The unit of a table's distance, delay, time or frequency. In a table with no header, the unit also tells which of these the first column is.",
    options: {
      ...FROM_HEADER,
      mm: "mm",
      cm: "cm",
      m: "m",
      ps: "ps",
      ns: "ns",
      us: "µs",
      ms: "ms",
      s: "s",
      hz: "Hz",
      khz: "kHz",
      mhz: "MHz",
      ghz: "GHz",
    },
    default: "auto",
    when: TABLE,
  }),
  phaseUnit: choice({
    label: "Phases in",
    help: "The unit of a table's phases. If the title names no unit, degrees are assumed, unless the values span most of a turn in radians.",
    options: { ...FROM_HEADER, deg: "Degrees", rad: "Radians" },
    default: "auto",
    when: TABLE,
  }),
  dynamicRangeDb: numberOrAuto({
    label: "Dynamic range",
    help: "Paths that are more than this far below the strongest are left out. Auto cuts a sampled impulse response at its noise floor.",
    unit: "dB",
    min: 0,
    max: 400,
    when: TABLE,
  }),
  sheet: text({
    label: "Sheet",
    help: "The name of the sheet to read from a workbook. Leave it blank if only one sheet holds a table.",
    default: "",
    when: TABLE,
  }),
  powerDbm: numberOrAuto({
    label: "Transmit power",
    help: "The power that was sent. It turns received powers into gains, and scales a recording. Auto uses a table's own column of transmit powers, or takes a recording's |x|² to be in mW.",
    unit: "dBm",
    min: -150,
    max: 60,
    when: { format: ["auto", "table", "sigmf"] },
  }),
  gainOffsetDb: number({
    label: "Gain offset",
    help: "This offset is added to every gain. Use it to calibrate a radio's raw counts, or to remove the effect of an amplifier or a cable.",
    unit: "dB",
    default: 0,
    min: -400,
    max: 400,
    when: PORTS,
  }),
  link: text({
    label: "Link",
    help: "Which link to read from a file that has several. Type 0>1 for a Castalia map, row>column for blocks of levels between nodes, or a number for a log of impulse responses. If it is blank, all of a map or a log is read.",
    default: "",
    when: { format: ["auto", "table", "castalia"] },
  }),
  sites: text({
    label: "Sites",
    help: 'The body site of each node of a Castalia map, starting with node 0, as in "right-hip, chest, left-wrist". With its sites, the map feeds a whole network.',
    default: "",
    when: { format: ["auto", "castalia"] },
    rare: true,
  }),
  frameRateHz: numberOrAuto({
    label: "Frame rate",
    help: "The number of frames a second in a BVH motion. Auto is the rate that the file gives. Type it if the motion plays too fast or too slowly.",
    unit: "Hz",
    min: 0.01,
    max: 1e4,
    when: { format: ["auto", "bvh"] },
    rare: true,
  }),
  band: choice({
    label: "Band",
    help: "The band that later nodes use. Auto picks the nearest band for a sweep, UWB for a table of paths, and 2.4 GHz for a Castalia map or a trace.",
    options: { auto: "Auto", ...BAND_LABELS },
    default: "auto",
    when: { format: ["auto", "touchstone", "table", "castalia"] },
  }),
  carrierHz: numberOrAuto({
    label: "Carrier",
    help: "The frequency at which the signal passes through the channel. Auto is the middle of a narrow band, or on UWB the middle of the sweep.",
    unit: "Hz",
    min: 1,
    max: 1e12,
    when: { format: ["auto", "touchstone", "table", "castalia"] },
  }),
};

export type ImportOptions = Params<typeof IMPORT_FIELDS>;
