import { untrack } from 'svelte';
import type { Bridge } from '../../src-shared/bridge.ts';
import { clamp } from '../../src-shared/decibels.ts';
import type { EffectSettings } from '../../src-shared/effects.ts';
import { EXCERPT_SECONDS } from '../../src-shared/preview.ts';
import type { SelectionInput } from '../../src-shared/selection.ts';
import type { TrackView } from '../../src-shared/views.ts';
import type { EffectsState } from '../effects/effects-state.svelte.ts';
import type { Library } from '../library/library.svelte.ts';
import { messageOf } from '../state/toasts.svelte.ts';
import { Deck, type Clip, type Cue } from './deck.ts';
import { Output, type Reading } from './output.ts';
import { soundOf, type Mode, type Sound } from './sound.ts';
import { Volume } from './volume.ts';

/** Later in a track than this, "previous" goes back to its beginning. */
const RESTART_SECONDS = 3;
/** A slider sends many values on its way, and each would start a decoder. */
const SLIDER_REST_MS = 120;
export const SKIP_SECONDS = 5;

/** What is playing, and how. Every method that starts sound must be called in answer to a click or a key. */
export class Player {
  clips = $state.raw<Clip[]>([]);
  cue = $state.raw<Cue | null>(null);
  isPlaying = $state(false);
  /** The queue has been played to its end. */
  isFinished = $state(false);
  /** The place in the track, as of the last `follow`. */
  seconds = $state(0);
  problem = $state<string | null>(null);
  hearsEffects = $state(false);
  /** The app's effects once their sliders are at rest, or null while the effects are not to be heard. */
  #effects = $state.raw<EffectSettings | null>(null);
  #chosenMode = $state<Mode>('track');

  readonly track = $derived(this.cue?.track ?? null);
  readonly mode = $derived(this.cue?.passage?.mode ?? this.#chosenMode);
  readonly sound = $derived(this.cue && this.#soundOf(this.cue));
  readonly hasNext = $derived(this.cue !== null && this.cue.index + 1 < this.clips.length);
  readonly fromSeconds = $derived(this.cue?.passage?.fromSeconds ?? 0);
  readonly toSeconds = $derived(this.cue?.passage?.toSeconds ?? this.track?.audio?.durationSeconds ?? 0);

  readonly volume: Volume;
  readonly #bridge: Bridge;
  readonly #library: Library;
  #deck: Deck | undefined;
  /** Counts the user's commands, so that a slow answer to an earlier command does not undo a later one. */
  #turn = 0;

  constructor(bridge: Bridge, library: Library, effects: EffectsState) {
    this.#bridge = bridge;
    this.#library = library;
    this.volume = new Volume(bridge);
    $effect(() => {
      const { level } = this.volume;
      this.#deck?.output.setLevel(level);
    });
    const trackId = $derived(this.cue?.trackId);
    $effect(() => {
      void [library.version, library.settings];
      if (trackId !== undefined) void this.#refresh(trackId);
    });
    $effect(() => {
      const wanted = this.hearsEffects ? effects.settings : null;
      const timer = setTimeout(() => (this.#effects = wanted), this.isPlaying ? SLIDER_REST_MS : 0);
      return () => clearTimeout(timer);
    });
    $effect(() => {
      if (this.sound) untrack(() => this.#deck?.retune(this.cue!));
    });
  }

  /** A single track plays on into the rest of its album. */
  playTrack({ id, albumId }: TrackView, fromSeconds = 0): Promise<void> {
    return this.#load(async () => {
      const ids = await this.#bridge.call('preview.queue', { selection: { albumIds: [albumId] } });
      const clips = (ids.includes(id) ? ids : [id]).map((trackId) => ({ trackId }));
      const track = await this.#bridge.call('tracks.measured', { id });
      return { clips, cue: { trackId: id, index: Math.max(0, ids.indexOf(id)), track }, fromSeconds };
    });
  }

  playSelection(selection: SelectionInput): Promise<void> {
    return this.#load(async () => {
      const clips = (await this.#bridge.call('preview.queue', { selection })).map((trackId) => ({ trackId }));
      return { clips, cue: await this.#cueFrom(clips, 0, 1) };
    });
  }

  /** Passages of very different albums as they were recorded, and then the same ones levelled. */
  shuffleSample(): Promise<void> {
    return this.#load(async () => {
      const excerpts = await this.#bridge.call('preview.sample', {});
      const clips = (['original', 'track'] as const).flatMap((mode) =>
        excerpts.map(({ track, fromSeconds }) => ({
          trackId: track.id,
          passage: { fromSeconds, toSeconds: fromSeconds + EXCERPT_SECONDS, mode },
        })),
      );
      return { clips, cue: await this.#cueFrom(clips, 0, 1) };
    });
  }

  setMode(mode: Mode): void {
    if (this.cue?.passage) this.cue = { ...this.cue, passage: { ...this.cue.passage, mode } };
    else this.#chosenMode = mode;
  }

  /** The original is always heard without effects, so turning them on switches to a levelled mode. */
  hearEffects(isOn: boolean): void {
    this.hearsEffects = isOn;
    if (isOn && this.#chosenMode === 'original') this.#chosenMode = 'track';
  }

  resume(): void {
    if (!this.cue || this.isPlaying) return;
    if (this.isFinished) void this.#step(0, 1);
    else this.#play(this.cue, this.seconds);
  }

  pause(): void {
    this.#turn++;
    this.seconds = this.#deck?.seconds ?? this.seconds;
    this.isPlaying = false;
    this.#deck?.stop();
    this.#deck?.output.rest();
  }

  toggle(): void {
    if (this.isPlaying) this.pause();
    else this.resume();
  }

  seek(seconds: number): void {
    this.seconds = clamp(seconds, this.fromSeconds, this.toSeconds);
    this.isFinished = false;
    if (this.isPlaying) this.#play(this.cue!, this.seconds);
  }

  skip(seconds: number): void {
    this.seek((this.#deck?.seconds ?? this.seconds) + seconds);
  }

  next(): void {
    if (this.hasNext) void this.#step(this.cue!.index + 1, 1);
  }

  previous(): void {
    const played = (this.#deck?.seconds ?? this.seconds) - this.fromSeconds;
    if (this.cue?.index && played < RESTART_SECONDS) void this.#step(this.cue.index - 1, -1);
    else this.seek(0);
  }

  close(): void {
    this.pause();
    this.cue = null;
    this.clips = [];
  }

  /** Brings `seconds` up to date, and tells what is being heard. */
  follow(): Reading | undefined {
    this.seconds = this.#deck?.seconds ?? this.seconds;
    return this.#deck?.output.read();
  }

  #soundOf({ track, passage }: Cue): Sound {
    // A shuffle sample has no effects, since it shows what the tags alone do.
    return soundOf(track, passage?.mode ?? this.#chosenMode, passage ? null : this.#effects, this.#library.settings);
  }

  #wake(): Deck {
    this.#deck ??= new Deck(this.#bridge, new Output(this.volume.level), {
      soundOf: (cue) => this.#soundOf(cue),
      cueAfter: ({ index }) => this.#cueFrom(this.clips, index + 1, 1),
      onEnd: (next) => this.#ended(next),
      onError: (error) => this.#failed(error),
    });
    this.#deck.output.wake();
    return this.#deck;
  }

  #play(cue: Cue, fromSeconds: number): void {
    [this.cue, this.seconds, this.problem, this.isPlaying, this.isFinished] = [cue, fromSeconds, null, true, false];
    this.#wake().play(cue, fromSeconds);
  }

  /** Wakes the output at once, while the browser still counts the user's click. */
  async #load(find: () => Promise<{ clips: Clip[]; cue: Cue | null; fromSeconds?: number }>): Promise<void> {
    const { output } = this.#wake();
    const turn = ++this.#turn;
    try {
      const { clips, cue, fromSeconds } = await find();
      if (turn !== this.#turn || !cue) return;
      this.clips = clips;
      this.#play(cue, fromSeconds ?? cue.passage?.fromSeconds ?? 0);
    } finally {
      if (!this.isPlaying) output.rest();
    }
  }

  #step(index: number, direction: 1 | -1): Promise<void> {
    const { clips } = this;
    const find = async (): Promise<{ clips: Clip[]; cue: Cue | null }> => ({
      clips,
      cue: await this.#cueFrom(clips, index, direction),
    });
    return this.#load(find).catch((error: unknown) => this.#failed(error));
  }

  /** Skips tracks that could not be measured. The last one is cued anyway, so that its error explains the silence. */
  async #cueFrom(clips: Clip[], index: number, direction: 1 | -1): Promise<Cue | null> {
    const clip = clips[index];
    if (!clip) return null;
    const track = await this.#bridge.call('tracks.measured', { id: clip.trackId });
    return (track.gain ? null : await this.#cueFrom(clips, index + direction, direction)) ?? { ...clip, index, track };
  }

  #ended(next: Cue | undefined): void {
    if (next) return void (this.cue = next);
    if (this.hasNext) return this.next();
    this.pause();
    this.seconds = this.toSeconds;
    this.isFinished = true;
  }

  #failed(error: unknown): void {
    this.pause();
    this.problem = messageOf(error);
  }

  /** A track that has left the library is reported when its next piece is asked for. */
  async #refresh(id: number): Promise<void> {
    const track = await this.#bridge.call('tracks.get', { id }).catch(() => null);
    if (track && this.cue?.trackId === id) this.cue = { ...this.cue, track };
  }
}
