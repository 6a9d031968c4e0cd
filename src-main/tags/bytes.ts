import { type ByteSource, chunksOf } from '../base/byte-source.ts';

export const NO_BYTES: Buffer = Buffer.alloc(0);

export interface Span {
  start: number;
  end: number;
}

export function latin1(text: string): Buffer {
  return Buffer.from(text, 'latin1');
}

export function hasText(bytes: Buffer, offset: number, text: string): boolean {
  return offset >= 0 && bytes.toString('latin1', offset, offset + text.length) === text;
}

export function textAt(file: ByteSource, offset: number, length: number): string {
  return offset < 0 ? '' : file.read(offset, length).toString('latin1');
}

export function uintBE(value: number, width: number): Buffer {
  const bytes = Buffer.alloc(width);
  for (let i = width - 1, rest = value; i >= 0; i--, rest = Math.floor(rest / 256)) bytes[i] = rest % 256;
  return bytes;
}

export function uintLE(value: number, width: number): Buffer {
  return uintBE(value, width).reverse();
}

/** Of any width. Exact up to 2^53, which no real size reaches. */
export function numberBE(bytes: Uint8Array): number {
  return bytes.reduce((value, byte) => value * 256 + byte, 0);
}

export function totalLength(parts: Uint8Array[]): number {
  return parts.reduce((sum, part) => sum + part.length, 0);
}

export function spannedBytes(spans: Span[]): number {
  return spans.reduce((sum, { start, end }) => sum + end - start, 0);
}

export function leadingZeros(bytes: Buffer): number {
  let count = 0;
  while (bytes[count] === 0) count++;
  return count;
}

/** The known run of audio that starts at `offset`, if it ends by `limit`. */
export function runAt({ audioRuns }: ByteSource, offset: number, limit: number): Span | undefined {
  return audioRuns?.find(({ start, end }) => start === offset && end > start && end <= limit);
}

/** The bytes of the spans, one after another, with literal bytes in between. */
export function* chunksOfParts(file: ByteSource, parts: Iterable<Span | Uint8Array>): Generator<Uint8Array> {
  for (const part of parts) {
    if (part instanceof Uint8Array) yield part;
    else yield* chunksOf(file, part.start, part.end);
  }
}

/** What is left of a span without the holes, which are in order. */
export function without(span: Span, holes: Span[]): Span[] {
  const starts = [span.start, ...holes.map((hole) => hole.end)];
  return starts.map((start, i) => ({ start, end: holes[i]?.start ?? span.end }));
}
