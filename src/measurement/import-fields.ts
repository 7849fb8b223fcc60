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
    help: "Auto goes by the file's content.",
    options: {
      auto: "Auto",
      touchstone: "Touchstone",
      table: "Table (CSV, TSV, xlsx, CITIfile)",
      sigmf: "SigMF recording",
      castalia: "Castalia path loss map",
      json: "Saved channel or fit (JSON)",
    },
    default: "auto",
  }),
  columns: text({
    label: "Columns",
    help: 'Which column of a table is what, by number or title, as in "1=distance cm, RSSI=rssi". Blank goes by the titles. The lists in the preview write it.',
    default: "",
    when: TABLE,
  }),
  toPort: port("To port", "The 2 of S21: where the signal arrives.", 2),
  fromPort: port("From port", "The 1 of S21: where it is sent.", 1),
  quantity: choice({
    label: "Levels are",
    help: "What a table's column in dB holds.",
    options: { ...FROM_HEADER, gain: "Gain (negative)", loss: "Loss (positive)", rssi: "Received power in dBm" },
    default: "auto",
    when: TABLE,
  }),
  unit: choice({
    label: "First column in",
    help: "The unit of a table's distance, delay, time or frequency. With no header it also says which of them the first column is.",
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
    help: "Without a unit in its title, a phase is in degrees, unless it fills a turn in radians.",
    options: { ...FROM_HEADER, deg: "Degrees", rad: "Radians" },
    default: "auto",
    when: TABLE,
  }),
  dynamicRangeDb: numberOrAuto({
    label: "Dynamic range",
    help: "Paths further than this below the strongest are left out. Auto cuts a sampled impulse response at its noise floor.",
    unit: "dB",
    min: 0,
    max: 400,
    when: TABLE,
  }),
  sheet: text({
    label: "Sheet",
    help: "The name of a workbook's sheet; blank for the only one that holds a table.",
    default: "",
    when: TABLE,
  }),
  powerDbm: numberOrAuto({
    label: "Transmit power",
    help: "It turns received powers into gains, and scales a recording. Auto takes a table's own column, or |x|² of a recording as mW.",
    unit: "dBm",
    min: -150,
    max: 60,
    when: { format: ["auto", "table", "sigmf"] },
  }),
  gainOffsetDb: number({
    label: "Gain offset",
    help: "It is added to every gain. Use it to calibrate a radio's raw counts, or to take out an amplifier or a cable.",
    unit: "dB",
    default: 0,
    min: -400,
    max: 400,
    when: PORTS,
  }),
  link: text({
    label: "Link",
    help: "One of a file's several links: 0>1 in a Castalia map, row>column in blocks of levels, or the number of an impulse response. Blank reads all of a map or a log.",
    default: "",
    when: { format: ["auto", "table", "castalia"] },
  }),
  band: choice({
    label: "Band",
    help: "The band that later nodes follow. Auto is the nearest to a sweep, UWB for paths, and 2.4 GHz for a Castalia map or a trace.",
    options: { auto: "Auto", ...BAND_LABELS },
    default: "auto",
    when: { format: ["auto", "touchstone", "table", "castalia"] },
  }),
  carrierHz: numberOrAuto({
    label: "Carrier",
    help: "The frequency at which a signal sees the channel. Auto is the middle of a narrow band, and on UWB that of the sweep.",
    unit: "Hz",
    min: 1,
    max: 1e12,
    when: { format: ["auto", "touchstone", "table", "castalia"] },
  }),
};

export type ImportOptions = Params<typeof IMPORT_FIELDS>;
