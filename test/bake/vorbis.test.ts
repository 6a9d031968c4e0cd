import { describe, expect, test } from 'vitest';
import { bufferSource } from '../../src-main/base/byte-source.ts';
import { lacks } from '../support/judges.ts';
import { join, ogg, oggPackets, oggPages, patched, sealOggPage } from '../tags/builders.ts';
import { clear, edited, editorOf, printOf, set, shifted, stored, texts } from '../tags/editing.ts';
import { verdict } from '../tags/judges.ts';
import { busySource, compared, decoded, encoded } from './decoders.ts';

const LIBVORBIS = ['-c:a', 'libvorbis'];
const NATIVE = ['-c:a', 'vorbis', '-strict', '-2'];
const quality = (q, source) => encoded('ogg', [...LIBVORBIS, '-q:a', String(q)], source);
const nearest = (bytes, db, mostDb = Infinity) =>
  editorOf(bytes).baker.nearest(bufferSource(bytes), Math.round(256 * db), 256 * mostDb);
const shiftedBy = (bytes, db) => shifted(bytes, nearest(bytes, db));
const baked = (bytes, steps) => edited(shifted(bytes, steps), set({}, {}, { bake: { steps } }));
const chain = () => join(quality(3), encoded('ogg', [...NATIVE, '-serial_offset', '5']));

/** Changes the setup header, which must lie on one page. `change` gets the bytes from the packet's start on. */
function withSetup(source, change) {
  const bytes = Buffer.from(source);
  change(bytes.subarray(bytes.indexOf('\x05vorbis', 0, 'latin1')));
  for (const { page } of oggPages(bytes)) sealOggPage(page);
  return bytes;
}

/** The first bit position at which the packet has this value, with the least significant bit first. */
function findBits(packet, value, width) {
  const text = [...packet].map((byte) => [...byte.toString(2).padStart(8, '0')].reverse().join('')).join('');
  return text.indexOf([...value.toString(2).padStart(width, '0')].reverse().join(''));
}
const flipBit = (packet, bit) => (packet[bit >> 3] ^= 1 << (bit & 7));

const FILES = [
  ['libvorbis at its lowest quality', () => quality(-1)],
  ['libvorbis at its highest quality', () => quality(10)],
  ['mono at 8 kHz', () => quality(3, busySource(1, 8000))],
  ['six channels', () => quality(4, busySource(6, 48000, 0.3))],
  ["ffmpeg's own encoder", () => encoded('ogg', NATIVE)],
  ['a chain of two encoders', chain],
];

// Floats leave a rest some 135 dB down. Tremor's 16 bits leave one about 95 dB below full scale.
describe.each([
  ['ffmpeg', -120],
  ['libvorbis', -120],
  ['tremor', -60],
])('%s hears the gain and nothing else', (decoder, restDb) => {
  test.skipIf(lacks(decoder)).each(FILES)('in %s', (_, make) => {
    const after = shiftedBy(make(), -4.3);
    const found = compared(decoded(make(), decoder), decoded(after, decoder));
    expect(Math.abs(found.gainDb + 4.3)).toBeLessThan(0.05);
    expect(found.restDb).toBeLessThan(restDb);
  });

  test.skipIf(lacks(decoder))('in a file that is made louder', () => {
    const quiet = encoded('ogg', [...LIBVORBIS, '-af', 'volume=0.3']);
    const found = compared(decoded(quiet, decoder), decoded(shiftedBy(quiet, 7), decoder));
    expect([Math.abs(found.gainDb - 7) < 0.05, found.restDb < restDb]).toEqual([true, true]);
  });
});

test.skipIf(lacks('tremor', 'libvorbis'))(
  'Tremor still plays the lowest bake right, and a lower one is refused',
  () => {
    const found = compared(decoded(quality(-1), 'libvorbis'), decoded(shiftedBy(quality(-1), -23.9), 'tremor'));
    expect([Math.abs(found.gainDb + 23.9) < 0.05, found.restDb < -35]).toEqual([true, true]);
    for (const db of [-24.2, 48.3]) expect(() => shiftedBy(quality(-1), db)).toThrow(/integer Vorbis decoder/);
  },
);

test('every gain is met to 0.05 dB, and one at the most that is allowed is not exceeded', () => {
  for (let db = -9; db < -2.9; db += 0.0213) {
    expect(Math.abs(nearest(quality(3), db) / 256 - db)).toBeLessThan(0.045);
    const limit = Math.round(256 * db) / 256;
    expect(nearest(quality(3), limit, limit) / 256).toBeLessThanOrEqual(limit);
  }
});

test.each(FILES)('%s comes back from any run of bakes, by the steps alone', (_, make) => {
  let [bytes, total] = [make(), 0];
  for (const db of [-7.31, 11.9, -1.17, -20]) {
    const steps = nearest(bytes, db);
    [bytes, total] = [shifted(bytes, steps), total + steps];
  }
  expect(shifted(bytes, -total).equals(make())).toBe(true);
});

test.skipIf(lacks('ogginfo'))('only the setup header changes, however it is spread over pages', () => {
  const before = ogg('ogg', ['TITLE=T'], { segmentsPerPage: 3 });
  const after = shiftedBy(before, -6.5);
  const [old, packets] = [oggPackets(before), oggPackets(after)];
  expect(packets.flatMap(({ data }, i) => (data.equals(old[i].data) ? [] : i))).toEqual([2]);
  expect(verdict(after, 'a.ogg', 'ogginfo')).toEqual(verdict(before, 'a.ogg', 'ogginfo'));
  expect(compared(decoded(before), decoded(after)).gainDb).toBeCloseTo(-6.5, 1);
});

test('a recording that ends within the headers of its last link is baked up to there', () => {
  const stump = ogg('ogg', [], { serial: 9 }).subarray(0, 1000);
  expect(shiftedBy(join(quality(3), stump), -3).equals(join(shiftedBy(quality(3), -3), stump))).toBe(true);
});

describe('the record', () => {
  const record = (bytes) => texts(bytes).filter((text) => text.includes('EVENGAIN_BAKE'));
  // A half and three quarters, in 1/256 dB.
  const [HALF, THREE_QUARTERS] = [-1541, -640];

  test('adds up, outlasts clear, and goes with the bake', () => {
    const cleared = edited(baked(baked(chain(), HALF), THREE_QUARTERS - HALF), clear());
    expect([texts(cleared), stored(cleared).bakedDb]).toEqual([['vorbis EVENGAIN_BAKE=0,-640'], -2.5]);
    const unbaked = baked(cleared, -THREE_QUARTERS);
    expect([record(unbaked), printOf(unbaked)]).toEqual([[], printOf(chain())]);
  });

  test('does not count in a file that a converter copied it into', () => {
    const converted = ogg('ogg', ['EVENGAIN_BAKE=0,-640']);
    expect([stored(converted).bakedDb, record(baked(converted, HALF))]).toEqual([0, ['vorbis EVENGAIN_BAKE=0,-1541']]);
  });
});

describe('refusals', () => {
  /** libvorbis packs 1 with a mantissa of 2^20 and an exponent of 768. */
  const ONE = 0x60100000;

  test.each([
    [
      'a number that would have to be rounded',
      () => withSetup(quality(3), (packet) => flipBit(packet, findBits(packet, ONE, 32))),
      /cannot be scaled exactly/,
    ],
    [
      'floor 0',
      // One placeholder of 16 zeros behind its count, a count of two floors, and the type 1.
      () => withSetup(quality(3), (packet) => flipBit(packet, findBits(packet, 2 ** 22 + 2 ** 28, 44) + 28)),
      /floor 0/,
    ],
    ['a link of another codec', () => join(quality(3), ogg('opus', [])), /not Vorbis/],
    ['a codebook out of place', () => withSetup(quality(3), (packet) => packet[8]++), /setup header is damaged/],
    ['a wrong page checksum', () => patched(quality(3), 2000, [quality(3)[2000] ^ 1]), /checksum/],
  ])('%s', (_, make, reason) => expect(() => shiftedBy(make(), -4.3)).toThrow(reason));
});
