import { cancellation, type Problem } from '../../src-shared/problem.ts';
import { toProblem } from '../base/errors.ts';
import { frameBytes, type PcmFormat } from '../base/pcm-format.ts';
import type { TaskContext } from '../base/supervision.ts';
import { BlockFiller } from './block-filler.ts';
import { decodeArguments, type DecodeRequest } from './decode-arguments.ts';
import { checkIsFfmpeg, decodeFailure } from './decode-failure.ts';
import { FfmpegProcess, type FfmpegResult, Halted } from './ffmpeg-process.ts';
import { parseWaveFormat } from './wave-format.ts';

/** Takes samples through a buffer of its own, which holds whole frames. */
export interface PcmSink {
  readonly input: Uint8Array;
  /** The source is held back until the promise that this may return has resolved. */
  consume(frames: number): void | Promise<void>;
}

/** Gives the next bytes for ffmpeg's standard input, or null at their end. They stay valid until the next call. */
export type Feed = () => Promise<Uint8Array | null>;

/** A running ffmpeg, or the replay of one. */
export type DecoderRun = Pick<FfmpegProcess, 'read' | 'pour' | 'finish' | 'stop'>;

const LONGEST_HEADER_CHUNK = 4096;

/** One run of ffmpeg, as a stream of frames. It passes no judgement on how that run ends. */
export class Decoder {
  /** Set by `open`. */
  format!: PcmFormat;
  /** The version of ffmpeg's libraries, such as `Lavf61.1.100`, from the header that it writes. */
  version = 'ffmpeg';
  framesRead = 0;
  readonly #ffmpeg: DecoderRun;
  readonly #context: TaskContext;
  #unread: Uint8Array = new Uint8Array(0);
  /** Why the feed ended early. ffmpeg itself sees only an end of its input. */
  #feedFailure: Problem | null = null;

  /** Resolves once the decoder has told its format. */
  static async open(program: string, request: DecodeRequest, context: TaskContext, feed?: Feed): Promise<Decoder> {
    const ffmpeg = await FfmpegProcess.start(program, decodeArguments(request), context, { takesInput: Boolean(feed) });
    const decoder = new Decoder(ffmpeg, context);
    if (feed) void decoder.#feedFrom(feed, ffmpeg);
    const format = await decoder.#readHeader();
    if (format) return Object.assign(decoder, { format });
    // Output that is not WAV may never end.
    const goesOn = (await decoder.#ffmpeg.read()) !== null;
    if (goesOn) await decoder.close();
    const problem = await decoder.finish().then(decodeFailure, toProblem);
    if (goesOn || (problem.kind === 'failed' && !(problem instanceof Halted))) await checkIsFfmpeg(program, context);
    throw problem;
  }

  /** For a run that has been recorded. Throws a `Problem` if that has no header. */
  static async replay(run: DecoderRun, context: TaskContext): Promise<Decoder> {
    const decoder = new Decoder(run, context);
    const format = await decoder.#readHeader();
    if (!format) throw decodeFailure(await decoder.finish());
    return Object.assign(decoder, { format });
  }

  private constructor(ffmpeg: DecoderRun, context: TaskContext) {
    this.#ffmpeg = ffmpeg;
    this.#context = context;
  }

  /** Fills the target with whole frames and returns their number: fewer than fit only at the end, and then 0. */
  async read(target: ArrayBufferView): Promise<number> {
    if (this.#context.isCancelled()) throw cancellation();
    const stride = frameBytes(this.format);
    const bytes = new Uint8Array(target.buffer, target.byteOffset, target.byteLength - (target.byteLength % stride));
    const frames = Math.floor((await this.#fill(bytes)) / stride);
    this.framesRead += frames;
    return frames;
  }

  /** Gives the sink all the remaining frames. Unlike `read`, this copies nothing for a sink that never has to wait. */
  async pour(sink: PcmSink): Promise<void> {
    const stride = frameBytes(this.format);
    const blocks = new BlockFiller(sink.input, (byteCount) => {
      if (this.#context.isCancelled()) throw cancellation();
      const frames = Math.floor(byteCount / stride);
      this.framesRead += frames;
      if (frames > 0) return sink.consume(frames);
    });
    await blocks.take(this.#unread);
    await this.#ffmpeg.pour(blocks);
    await blocks.flush();
  }

  /** Call after the last frame. Throws if ffmpeg was cancelled, stalled, crashed or was interrupted. */
  async finish(): Promise<FfmpegResult> {
    const result = await this.#ffmpeg.finish();
    if (this.#feedFailure) throw this.#feedFailure;
    return result;
  }

  close(): Promise<void> {
    return this.#ffmpeg.stop();
  }

  async #feedFrom(feed: Feed, ffmpeg: FfmpegProcess): Promise<void> {
    try {
      for (let bytes = await feed(); bytes && (await ffmpeg.write(bytes));) bytes = await feed();
    } catch (error) {
      this.#feedFailure = toProblem(error);
    }
    ffmpeg.endInput();
  }

  async #fill(target: Uint8Array): Promise<number> {
    let filled = 0;
    while (filled < target.length) {
      const chunk = this.#unread.length > 0 ? this.#unread : await this.#ffmpeg.read();
      if (chunk === null) break;
      const count = Math.min(chunk.length, target.length - filled);
      target.set(chunk.subarray(0, count), filled);
      this.#unread = chunk.subarray(count);
      filled += count;
    }
    return filled;
  }

  async #take(byteCount: number): Promise<Buffer | null> {
    const bytes = Buffer.alloc(byteCount);
    return (await this.#fill(bytes)) === byteCount ? bytes : null;
  }

  async #readHeader(): Promise<PcmFormat | null> {
    if ((await this.#take(12))?.toString('latin1', 8) !== 'WAVE') return null;
    let format: PcmFormat | null = null;
    for (let header = await this.#take(8); header; header = await this.#take(8)) {
      const id = header.toString('latin1', 0, 4);
      if (id === 'data') return format;
      const size = header.readUInt32LE(4);
      const body = size <= LONGEST_HEADER_CHUNK ? await this.#take(size + (size % 2)) : null;
      if (!body) break;
      if (id === 'fmt ') format = parseWaveFormat(body);
      if (id === 'LIST') this.version = /Lavf[\d.]+/.exec(body.toString('latin1'))?.[0] ?? this.version;
    }
    return null;
  }
}
