import { latin1 } from '../../bytes.ts';

export const LATIN1 = 0;
export const UTF16 = 1;
const UTF16_BE = 2;
const UTF8 = 3;

/** The strings of a frame, parted by NUL. */
export function decodeStrings(encoding: number, bytes: Buffer): string {
  if (encoding !== UTF16 && encoding !== UTF16_BE) return bytes.toString(encoding === UTF8 ? 'utf8' : 'latin1');
  const units = bytes.subarray(0, bytes.length & ~1).toString('utf16le');
  let swapped = encoding === UTF16_BE;
  return units
    .split('\0', 64)
    .map((text) => {
      // Each string may bring a byte order mark of its own; one without it continues in the order so far.
      const marked = text[0] === '\ufeff' || text[0] === '\ufffe';
      if (marked) swapped = text[0] === '\ufffe';
      const rest = marked ? text.slice(1) : text;
      return swapped ? Buffer.from(rest, 'utf16le').swap16().toString('utf16le') : rest;
    })
    .join('\0');
}

/** `language` is empty except in a comment frame. */
export function textBody(encoding: number, language: string, strings: string[], terminated = false): Buffer {
  const text =
    strings.map((each) => (encoding === UTF16 ? `\ufeff${each}` : each)).join('\0') + (terminated ? '\0' : '');
  return Buffer.concat([
    Buffer.of(encoding),
    latin1(language),
    Buffer.from(text, encoding === UTF16 ? 'utf16le' : 'latin1'),
  ]);
}
