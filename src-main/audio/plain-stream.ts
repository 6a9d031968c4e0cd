import { cancellation } from '../../src-shared/problem.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { FLOAT32, frameBytes, type PcmFormat } from '../base/pcm-format.ts';
import type { TaskContext } from '../base/supervision.ts';
import { checkChannels, checkRate } from './limits.ts';
import type { PlainLayout } from './plain-layout.ts';

/** Uncompressed samples, read straight from the file. They keep their encoding, except that 64-bit floats are narrowed. */
export class PlainStream {
  readonly format: PcmFormat;
  readonly declaredSeconds: number;
  readonly #file: ByteSource;
  readonly #stored: PcmFormat;
  readonly #context: TaskContext;
  readonly #end: number;
  #offset: number;
  #doubles: Buffer | undefined;

  constructor(file: ByteSource, { format, start, declaredBytes }: PlainLayout, context: TaskContext) {
    checkChannels(format.channels);
    checkRate(format.sampleRate);
    this.format = format.encoding.bytes === 8 ? { ...format, encoding: FLOAT32 } : format;
    this.declaredSeconds = declaredBytes / frameBytes(format) / format.sampleRate;
    this.#file = file;
    this.#stored = format;
    this.#context = context;
    this.#offset = start;
    this.#end = start + declaredBytes;
  }

  /** Fills the target with whole frames and returns their number, which is 0 at the end. */
  read(target: Uint8Array): number {
    if (this.#context.isCancelled()) throw cancellation();
    if (this.format === this.#stored) return this.#readStored(target);
    if (this.#doubles?.length !== target.length * 2) this.#doubles = Buffer.allocUnsafeSlow(target.length * 2);
    const frames = this.#readStored(this.#doubles);
    if (this.#stored.encoding.bigEndian) this.#doubles.swap64();
    const samples = frames * this.format.channels;
    new Float32Array(target.buffer, target.byteOffset, samples).set(new Float64Array(this.#doubles.buffer, 0, samples));
    return frames;
  }

  #readStored(target: Uint8Array): number {
    const stride = frameBytes(this.#stored);
    const wantedBytes = Math.min(target.length, this.#end - this.#offset);
    const frames = Math.floor(this.#file.readInto(target.subarray(0, wantedBytes), this.#offset) / stride);
    this.#offset += frames * stride;
    return frames;
  }
}
