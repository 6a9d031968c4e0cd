import type { Bridge } from '../../src-shared/bridge.ts';
import { PREVIEW_RATE } from '../../src-shared/preview.ts';
import type { TrackView } from '../../src-shared/views.ts';
import type { Output } from './output.ts';
import { Pieces } from './pieces.ts';
import type { Mode, Sound } from './sound.ts';
import { Voice, type VoiceEvents, type VoicePlan } from './voice.ts';

/** An entry of the queue: a whole track, or a passage of it that is to be heard in one way. */
export interface Clip {
  trackId: number;
  passage?: { fromSeconds: number; toSeconds: number; mode: Mode };
}

/** A clip that is ready to be played. */
export interface Cue extends Clip {
  index: number;
  track: TrackView;
}

export interface DeckOwner {
  soundOf(cue: Cue): Sound;
  cueAfter(cue: Cue): Promise<Cue | null>;
  /** The cue `next` is already playing. If there is none, the deck has fallen silent. */
  onEnd(next: Cue | undefined): void;
  onError(error: unknown): void;
}

interface Playing {
  cue: Cue;
  recipe: string;
  voice: Voice;
}

function framesIn(seconds: number): number {
  return Math.round(seconds * PREVIEW_RATE);
}

/** Plays one cue after another without a gap, and changes the sound of one while it plays. */
export class Deck {
  readonly output: Output;
  readonly #bridge: Bridge;
  readonly #owner: DeckOwner;
  #current: Playing | undefined;
  /** A voice for the same cue with other effects, which takes over as soon as its first piece has come. */
  #relief: Playing | undefined;
  #next: Playing | undefined;

  constructor(bridge: Bridge, output: Output, owner: DeckOwner) {
    this.output = output;
    this.#bridge = bridge;
    this.#owner = owner;
  }

  /** The place in the track, while one plays. */
  get seconds(): number | undefined {
    return this.#current && this.#current.voice.frame / PREVIEW_RATE;
  }

  play(cue: Cue, fromSeconds: number): void {
    this.stop();
    this.#current = this.#start(cue, { fromFrame: framesIn(fromSeconds), origin: null, catchesUp: false });
  }

  stop(): void {
    for (const { voice } of this.#all()) voice.stop();
    this.#current = this.#relief = this.#next = undefined;
  }

  /** Changes the sound to what `soundOf` now gives. `cue` is the playing cue, with its track's latest figures. */
  retune(cue: Cue): void {
    const current = this.#current;
    if (current?.cue.index !== cue.index) return;
    current.cue = cue;
    const { recipe } = this.#owner.soundOf(cue);
    if (recipe !== (this.#relief ?? current).recipe) {
      const { frame: fromFrame, origin, hasStarted } = current.voice;
      if (!hasStarted) return this.play(cue, fromFrame / PREVIEW_RATE);
      this.#relief?.voice.stop();
      this.#relief = recipe === current.recipe ? undefined : this.#start(cue, { fromFrame, origin, catchesUp: true });
    }
    if (this.#relief) this.#relief.cue = cue;
    for (const playing of this.#all()) {
      const sound = this.#owner.soundOf(playing.cue);
      if (sound.recipe === playing.recipe) playing.voice.setLevels(sound.levels);
    }
  }

  #all(): Playing[] {
    return [this.#current, this.#relief, this.#next].filter((playing) => playing !== undefined);
  }

  #start(cue: Cue, plan: Pick<VoicePlan, 'fromFrame' | 'origin' | 'catchesUp'>): Playing {
    const { effects, levels, recipe } = this.#owner.soundOf(cue);
    const toFrame = framesIn(cue.passage?.toSeconds ?? Infinity);
    const pieces = new Pieces(this.#bridge, cue.trackId, effects);
    const events: VoiceEvents = {
      onStart: (time) => playing === this.#relief && this.#relieve(time),
      onEndInSight: () => playing === this.#current && void this.#prepareNext(playing),
      // If a file has become shorter, its passage may lie beyond its end, and then ends before it was due to start.
      onEnd: () => (playing === this.#current ? this.#advance() : this.#drop(playing)),
      onError: (error) => (playing === this.#next ? this.#drop(playing) : this.#owner.onError(error)),
    };
    const voice = new Voice(this.output, pieces, { ...plan, toFrame, levels }, events);
    const playing: Playing = { cue, recipe, voice };
    return playing;
  }

  #drop(playing: Playing | undefined): void {
    playing?.voice.stop();
    if (playing === this.#next) this.#next = undefined;
    if (playing === this.#relief) this.#relief = undefined;
  }

  #relieve(time: number): void {
    this.#current?.voice.stop(time);
    this.#drop(this.#next);
    this.#current = this.#relief;
    this.#relief = undefined;
  }

  /** A failure here is met again, and reported, when that cue's turn comes. */
  async #prepareNext(current: Playing): Promise<void> {
    const { endTime } = current.voice;
    if (endTime === undefined) return;
    const cue = await this.#owner.cueAfter(current.cue).catch(() => null);
    if (!cue || current !== this.#current) return;
    const fromFrame = framesIn(cue.passage?.fromSeconds ?? 0);
    this.#next = this.#start(cue, { fromFrame, origin: endTime - fromFrame, catchesUp: false });
  }

  #advance(): void {
    this.#drop(this.#relief);
    this.#current?.voice.stop();
    this.#current = this.#next;
    this.#next = undefined;
    if (this.#current) void this.#prepareNext(this.#current);
    this.#owner.onEnd(this.#current?.cue);
  }
}
