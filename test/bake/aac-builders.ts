import { join } from '../tags/builders.ts';

// AAC built from ISO 14496-3 as strings of bits, for what ffmpeg's encoder never writes.

export const bits = (value, width) => value.toString(2).padStart(width, '0');
const aligned = (text) => text.padEnd(8 * Math.ceil(text.length / 8), '0');
export const bytesOf = (text) =>
  Buffer.from(
    aligned(text)
      .match(/.{8}/g)
      .map((byte) => parseInt(byte, 2)),
  );

/** A long window with one band. */
const ONE_BAND = `0000${bits(1, 6)}0`;
/** In codebook 1 a single 0 stands for four zeros, and this for 1, 0, 0, 0. */
const ONE_VALUE = '10000';
/** The scalefactor codewords for no change, and for 60 more. */
const [SAME, UP_60] = ['0', bits(0x7fff3, 19)];

export const soundingChannel = (gain, { pulse = false, isRaised = false } = {}) =>
  `${bits(gain, 8)}${ONE_BAND}${bits(1, 4)}${bits(1, 5)}${isRaised ? UP_60 : SAME}` +
  `${pulse ? `100${bits(0, 6)}${bits(2, 5)}${bits(9, 4)}` : '0'}00${ONE_VALUE}`;
export const silentChannel = (gain) => `${bits(gain, 8)}0000${bits(0, 6)}0000`;

export const single = (channel) => `0000000${channel}`;
export const pair = (left, right) => `00100000${left}${right}`;
export const COUPLING = '0100000';
export const data = (count) => `10000000${bits(count, 8)}${'10101010'.repeat(count)}`;

/** From 15 bytes on, the count takes a second field. */
export function fill(count, payloadType = 0) {
  const length = count < 15 ? bits(count, 4) : `1111${bits(count - 14, 8)}`;
  return `110${length}${bits(payloadType, 4).padEnd(8 * count, '0')}`;
}

const block = (elements) => aligned(`${elements.join('')}111`);

/** The remainder of a long division by x^16 + x^15 + x^2 + 1, with the first 16 bits inverted. */
function checksum(text) {
  const rest = [...text, ...'0'.repeat(16)].map((bit, i) => Number(bit) ^ Number(i < 16));
  for (let i = 0; i < text.length; i++) if (rest[i]) for (const tap of [0, 1, 14, 16]) rest[i + tap] ^= 1;
  return rest.slice(-16).join('');
}

/** ISO 13818-7 §8.1.1.1. Both channels of a pair must be of the same length here. */
function protectedBits(element) {
  const [type, body] = [element.slice(0, 3), element.slice(3)];
  const first = (text, count) => text.slice(0, count).padEnd(count, '0');
  if (type === '001') return first(body, 192) + first(body.slice(-(body.length - 5) / 2), 128);
  return { '000': first(body, 192), 100: body }[type] ?? '';
}

/** One frame at 44.1 kHz. Each block is a list of elements. */
export function adtsFrame(blocks, { channels = 1, hasChecksums = false, profile = 1 } = {}) {
  const covered = blocks.map((elements) => elements.map(protectedBits).join(''));
  const isSplit = hasChecksums && blocks.length > 1;
  const bodies = blocks.map((elements, i) => block(elements) + (isSplit ? checksum(covered[i]) : ''));
  const length = 7 + (hasChecksums ? 2 * blocks.length : 0) + bodies.join('').length / 8;
  const fixed = `${'1'.repeat(12)}000${hasChecksums ? 0 : 1}${bits(profile, 2)}${bits(4, 4)}0${bits(channels, 3)}00`;
  let header = `${fixed}00${bits(length, 13)}${'1'.repeat(11)}${bits(blocks.length - 1, 2)}`;
  if (isSplit)
    header += bodies
      .slice(1)
      .map((_, i) => bits(bodies.slice(0, i + 1).join('').length / 8, 16))
      .join('');
  if (hasChecksums) header += checksum(header + (isSplit ? '' : covered[0]));
  return bytesOf(header + bodies.join(''));
}

/** Six frames of the same elements. */
export const adts = (elements, options) => join(...Array(6).fill(adtsFrame([elements], options)));
