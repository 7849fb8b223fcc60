// What the user's chain says of a frame between two places, at its own instant.
import { WbanError } from "../base/errors";
import { doubt, routine, type Noted, type Notes } from "../base/notes";
import { replayChannel } from "../chain/recipe";
import { Replay } from "../chain/replay";
import { interferenceVaries } from "../channel/disturbance";
import { LOST_TO_OVERLAP } from "../channel/floor";
import type { Sections, Step } from "../channel/types";
import { FIRST_PACKET, type Moment } from "../stages/context";
import { whiteNoiseLink, whyNoForecast } from "../stages/forecast";
import type { FlatLink } from "../theory/flat";
import { withSettings, type Network } from "./description";
import type { Format } from "./formats";
import { PLACES, experimentBetween, hasBody, pairNumber, recipeBetween, trialBetween, type Place } from "./paths";
import { GainReplay, flatGainDb, hasGain, steady, type Gain } from "./gains";

/** A frame's lot if no other frame is on the air. */
export interface Outlook {
  /** Its chance of being lost; 0 or 1 for one that was sent as a waveform. */
  readonly per: number;
  /** Its errors on white noise, and the Eb/N0 that its detector gathers. */
  readonly flat: FlatLink;
  readonly ebN0Db: number;
}

/** A link with no noise is taken to have this Eb/N0. */
const NOISELESS_DB = 130;

/** One format in one direction, through the whole chain. */
class Route {
  private readonly replay: Replay;
  private latest: Outlook | undefined;
  private overlaps = false;
  /** Why its frames must be sent as waveforms, if they must. */
  readonly obstacle: string | undefined;
  readonly counted: boolean;
  readonly notes: Noted;
  /** Whether noise and interference stay as they are while the body moves. */
  private readonly fixedNoise: boolean;

  constructor({ seed, mac }: Network, tx: Place, rx: Place, format: Format) {
    const recipe: Step[] = withSettings(recipeBetween(tx, rx), "transmitter", format.settings);
    const experiment = experimentBetween(seed, recipe, tx, rx);
    const sample = replayChannel(experiment, trialBetween(0, tx, rx));
    this.notes = {
      warnings: sample.warnings.filter((sentence) => sentence !== LOST_TO_OVERLAP),
      doubts: sample.doubts.filter((sentence) => sentence !== LOST_TO_OVERLAP),
    };
    this.obstacle = whyNoForecast(sample);
    this.counted = mac.method === "count" || this.obstacle !== undefined;
    this.fixedNoise = recipe.every(({ stage, params }) =>
      stage === "noise"
        ? ["thermal", "off"].includes(String(params.mode))
        : stage !== "interference" || params.mode === "distance",
    );
    this.replay = new Replay(
      experiment,
      this.counted
        ? undefined
        : ({ flat, gatheredDb, overlap, disturbed }) => {
            this.overlaps = overlap !== undefined;
            this.latest = { per: ((overlap ?? disturbed)?.(1) ?? flat.at(gatheredDb))[1], flat, ebN0Db: gatheredDb };
          },
      true,
    );
  }

  /** The outlook of the packet that has just been replayed. */
  private outlookOf({ packet, reception }: Sections): Outlook {
    if (!this.counted && this.latest) return this.latest;
    if (!packet || !reception) throw new WbanError("The link has no receiver.");
    const { packetError, detector, windowSamples, marginDb, requiredEbN0Db = 0 } = reception;
    const ebN0Db = marginDb === undefined ? NOISELESS_DB : marginDb + requiredEbN0Db;
    return { per: Number(packetError), flat: whiteNoiseLink(packet, detector, windowSamples), ebN0Db };
  }

  /** Where only the flat gain changes, one forecast serves all frames, moved by that gain. */
  open(trial: number, gain: Gain): OpenRoute {
    const channelAt = this.replay.open(trial);
    const channel = channelAt(FIRST_PACKET);
    const first = this.outlookOf(channel);
    const { link, noise, reception, fading, pathGain, profile } = channel;
    const about = {
      marginDb:
        reception?.marginDb === undefined
          ? undefined
          : reception.marginDb - (noise?.reference === "packet" ? 0 : (fading?.gainDb ?? 0)),
      sigmaDb: noise?.reference === "packet" ? 0 : (pathGain?.sigmaDb ?? 0),
      drawnPaths: profile !== undefined && !["flat", "measured"].includes(profile.model),
      fades: gain.varies,
      distanceMm: link?.distanceMm,
    };
    const whole = (moment: Moment): Outlook => this.outlookOf(channelAt(moment));
    if (this.counted || interferenceVaries(channel)) return { ...about, at: whole };
    if (!gain.varies) return { ...about, at: () => first };
    if (this.overlaps || noise?.reference === "packet" || (link?.posture === "walking" && !this.fixedNoise))
      return { ...about, at: whole };
    const { flat } = first;
    const baseDb = first.ebN0Db - flatGainDb(channel);
    return {
      ...about,
      at(moment) {
        const ebN0Db = baseDb + gain.at(moment);
        return { per: flat.at(ebN0Db)[1], flat, ebN0Db };
      },
    };
  }
}

/** A route on one body. */
export interface OpenRoute {
  at(moment: Moment): Outlook;
  /** At the run's start, without the fading. */
  readonly marginDb: number | undefined;
  readonly distanceMm: number | undefined;
  /** How another body's may differ, and whether it changes in time. */
  readonly sigmaDb: number;
  readonly drawnPaths: boolean;
  readonly fades: boolean;
}

/** Two sensors with no known way between them hear each other, and drown each other's frames. */
const TOUCHING = steady(0);

const UNKNOWN_WAY =
  "The channel model gives no gain between some of the sensors, so they are taken to hear each other.";

/** The links of a network, which are set up as they are first needed. */
export class Links {
  private readonly replays = new Map<number, GainReplay>();
  private readonly routes = new Map<Format, Route[]>();
  private gains: (Gain | undefined)[] = [];
  private opened = new Map<Format, (OpenRoute | undefined)[]>();
  private run = 0;
  /** Whether any frame was sent as a waveform. */
  anyCounted = false;

  /** `notesOf` gives the notes of the member with this number. */
  constructor(
    private readonly network: Network,
    private readonly notesOf: (number: number) => Notes,
  ) {}

  /** Goes on to another body. */
  start(run: number): void {
    [this.run, this.gains, this.opened] = [run, [], new Map<Format, OpenRoute[]>()];
  }

  /** The flat gain, which is the same both ways. */
  gainDb(one: Place, other: Place, moment: Moment): number {
    return this.gain(one, other).at(moment);
  }

  route(tx: Place, rx: Place, format: Format): OpenRoute {
    let opened = this.opened.get(format);
    if (!opened) this.opened.set(format, (opened = []));
    return (opened[PLACES * tx.number + rx.number] ??= this.routeOf(tx, rx, format).open(
      trialBetween(this.run, tx, rx),
      this.gain(tx, rx),
    ));
  }

  private routeOf(tx: Place, rx: Place, format: Format): Route {
    const routes = this.routes.get(format) ?? [];
    this.routes.set(format, routes);
    return (routes[PLACES * tx.number + rx.number] ??= this.noted(new Route(this.network, tx, rx, format), tx, rx));
  }

  private noted(route: Route, tx: Place, rx: Place): Route {
    this.anyCounted ||= route.counted;
    const notes = this.notesOf(tx.number || rx.number);
    // The hub's frames would repeat those of the data, each with its own length.
    if (tx.number > 0) notes.addAll(route.notes);
    if (route.obstacle && this.network.mac.method === "fast")
      notes.add(routine(`Each frame was sent as a waveform, since ${route.obstacle}.`));
    return route;
  }

  private gain(one: Place, other: Place): Gain {
    return (this.gains[pairNumber(one, other)] ??= this.openGain(one, other));
  }

  private openGain(one: Place, other: Place): Gain {
    const recipe = recipeBetween(one, other);
    const onBody = hasBody(recipe);
    if (!hasGain(recipe) || (onBody && one.site === other.site)) return TOUCHING;
    const key = pairNumber(one, other);
    const stages = recipe.map(({ stage }) => stage);
    // A file gives the gain of one link.
    if (one.number > 0 && other.number > 0 && stages.includes("import") && !stages.includes("pathGain"))
      return this.unknownGain(one, other);
    try {
      const replay = this.replays.get(key) ?? new GainReplay(this.network.seed, recipe, one, other);
      this.replays.set(key, replay);
      return replay.open(trialBetween(this.run, one, other));
    } catch (error) {
      // A model may know only some pairs of sites. A frame's own route is refused by the chain itself.
      if (!(error instanceof WbanError)) throw error;
      return this.unknownGain(one, other);
    }
  }

  private unknownGain(...places: Place[]): Gain {
    for (const { number } of places) this.notesOf(number).add(doubt(UNKNOWN_WAY));
    return TOUCHING;
  }
}
