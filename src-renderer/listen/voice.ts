import { clamp } from '../../src-shared/decibels.ts';
import { PIECE_FRAMES, PREVIEW_RATE } from '../../src-shared/preview.ts';
import type { Output } from './output.ts';
import type { Pieces } from './pieces.ts';

const PIECES_AHEAD = 3;
/** Sound that is scheduled less far ahead than this may be late by the time that the audio thread sees it. */
const LEAD_FRAMES = 0.06 * PREVIEW_RATE;
/** A voice that takes over can be scheduled further ahead, since the old voice plays on meanwhile. */
const TAKEOVER_LEAD_FRAMES = 0.2 * PREVIEW_RATE;
/** The time constant of every change of level: too slow to click, and over within a tenth of a second. */
const GLIDE_SECONDS = 0.012;
const FADE_FRAMES = 12 * GLIDE_SECONDS * PREVIEW_RATE;

export interface VoicePlan {
  fromFrame: number;
  /** Infinity for the end of the track. */
  toFrame: number;
  /** The output's clock at the track's frame 0. Null to start as soon as there is sound. */
  origin: number | null;
  /** The voice drops samples that arrive too late for `origin`, so that it stays in step with the voice it replaces. */
  catchesUp: boolean;
  /** A factor for each version of the sound that the pieces hold. */
  levels: number[];
}

/** Times are by the output's clock. Nothing is reported after `stop`. */
export interface VoiceEvents {
  onStart(time: number): void;
  /** The last piece is scheduled, and `endTime` is known. */
  onEndInSight(): void;
  onEnd(): void;
  onError(error: unknown): void;
}

function glide(level: AudioParam, value: number, time: number): void {
  level.setTargetAtTime(value, Math.max(0, time) / PREVIEW_RATE, GLIDE_SECONDS);
}

/** Plays a stretch of one track, and joins its pieces sample for sample. */
export class Voice {
  origin: number | null;
  hasStarted = false;
  endTime: number | undefined;
  readonly #output: Output;
  readonly #pieces: Pieces;
  readonly #plan: VoicePlan;
  readonly #fader: GainNode;
  readonly #versions: GainNode[];
  readonly #sources = new Set<AudioBufferSourceNode>();
  #nextFrame: number;
  #isStopped = false;

  constructor(output: Output, pieces: Pieces, plan: VoicePlan, events: VoiceEvents) {
    this.#output = output;
    this.#pieces = pieces;
    this.#plan = plan;
    this.origin = plan.origin;
    this.#nextFrame = plan.fromFrame;
    // A track's own beginning needs no fade, which would leave a gap in an album that flows on.
    this.#fader = new GainNode(output.context, { gain: plan.fromFrame === 0 && !plan.catchesUp ? 1 : 0 });
    this.#fader.connect(output.input);
    this.#versions = plan.levels.map((gain) => new GainNode(output.context, { gain }));
    for (const version of this.#versions) version.connect(this.#fader);
    this.#run(events).catch((error: unknown) => this.#isStopped || events.onError(error));
  }

  /** The frame of the track that is being played. */
  get frame(): number {
    return clamp(this.#output.now - (this.origin ?? Infinity), this.#plan.fromFrame, this.#nextFrame);
  }

  setLevels(levels: number[]): void {
    this.#versions.forEach(({ gain }, version) => {
      // Sound that is about to start must start at the new level.
      if (this.hasStarted) glide(gain, levels[version]!, this.#output.now);
      else gain.value = levels[version]!;
    });
  }

  stop(time = this.#output.now): void {
    if (this.#isStopped) return;
    this.#isStopped = true;
    this.#pieces.close();
    this.#fader.gain.cancelScheduledValues(time / PREVIEW_RATE);
    glide(this.#fader.gain, 0, time);
    for (const source of this.#sources) source.stop((time + 2 * FADE_FRAMES) / PREVIEW_RATE);
  }

  async #run(events: VoiceEvents): Promise<void> {
    const { fromFrame, toFrame } = this.#plan;
    const playing: Promise<void>[] = [];
    const fetched: Float32Array<ArrayBuffer>[][] = [];
    for (let frame = fromFrame, isLast = false; !isLast; frame += PIECE_FRAMES) {
      while (playing.length >= PIECES_AHEAD) await playing.shift();
      const channels = (await this.#pieces.fetch(frame)).map((samples) => samples.subarray(0, toFrame - frame));
      if (this.#isStopped) return;
      isLast = channels[0]!.length < PIECE_FRAMES;
      fetched.push(channels);
      // Little may be left of the first piece, so playing starts only once the second piece has come.
      while (fetched.length > (this.hasStarted || isLast ? 0 : 1))
        playing.push(this.#schedule(fetched.shift()!, events));
    }
    this.#pieces.close();
    this.endTime = this.origin === null ? this.#output.now : this.origin + this.#nextFrame;
    if (this.#nextFrame === toFrame) glide(this.#fader.gain, 0, this.endTime - FADE_FRAMES);
    events.onEndInSight();
    await Promise.all(playing);
    if (!this.#isStopped) events.onEnd();
  }

  /** Resolves when the piece has been played. */
  #schedule(channels: Float32Array<ArrayBuffer>[], events: VoiceEvents): Promise<void> {
    const [frame, frames] = [this.#nextFrame, channels[0]!.length];
    this.#nextFrame += frames;
    const takesOver = this.#plan.catchesUp && !this.hasStarted;
    const earliest = this.#output.now + (takesOver ? TAKEOVER_LEAD_FRAMES : LEAD_FRAMES);
    const lateFrames = Math.max(0, earliest - ((this.origin ?? -Infinity) + frame));
    const skipped = takesOver ? lateFrames : 0;
    if (skipped >= frames) return Promise.resolve();
    if (lateFrames > skipped) this.origin = earliest - frame;
    const time = this.origin! + frame + skipped;

    const { context } = this.#output;
    const ends = this.#versions.map((version, index) => {
      const buffer = context.createBuffer(2, frames - skipped, PREVIEW_RATE);
      for (const side of [0, 1]) buffer.copyToChannel(channels[2 * index + side]!.subarray(skipped), side);
      const source = new AudioBufferSourceNode(context, { buffer });
      source.connect(version);
      source.start(time / PREVIEW_RATE);
      this.#sources.add(source);
      return new Promise((resolve) => (source.onended = resolve)).then(() => void this.#sources.delete(source));
    });
    if (!this.hasStarted) {
      this.hasStarted = true;
      glide(this.#fader.gain, 1, time);
      events.onStart(time);
    }
    return ends[0]!;
  }
}
