import type { Problem } from '../../../../src-shared/problem.ts';
import { refusal } from '../../refusals.ts';

/** More than a frame of 48 channels can take, at the standard's limit of 768 bytes for each. */
export const MAX_FRAME_BYTES = 64 * 1024;
/** The loops over a spectrum check for the frame's end only after each section, which is shorter than this. */
const OVERRUN_BYTES = 8 * 1024;

/** `fault` is a clause, such as "a frame is cut short". */
export function brokenAac(fault: string): Problem {
  return refusal(`The AAC audio is damaged: ${fault}.`);
}

/** Reads one frame after another, the most significant bit first. */
export class BitReader {
  private readonly bytes = new Uint8Array(MAX_FRAME_BYTES + OVERRUN_BYTES);
  private readonly view = new DataView(this.bytes.buffer);
  position = 0;
  end = 0;

  load(frame: Uint8Array): this {
    if (frame.length > MAX_FRAME_BYTES) throw brokenAac('a frame is too long');
    this.bytes.set(frame);
    this.position = 0;
    this.end = 8 * frame.length;
    return this;
  }

  /** The 32 bits from a position on, of which the top 25 are valid. */
  wordAt(position: number): number {
    return this.view.getInt32(position >>> 3) << (position & 7);
  }

  /** From 1 to 25 bits. */
  peek(count: number): number {
    return this.wordAt(this.position) >>> (32 - count);
  }

  read(count: number): number {
    const value = this.peek(count);
    this.skip(count);
    return value;
  }

  skip(count: number): void {
    this.position += count;
    if (this.position > this.end) throw brokenAac('a frame ends before its content does');
  }

  alignToByte(): void {
    this.skip(-this.position & 7);
  }
}
