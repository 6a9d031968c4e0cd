import { readFileSync } from 'node:fs';
import { makeTone } from '../support/programs.ts';
import { seededRandom } from './editing.ts';
import { newPath } from './judges.ts';

// Containers built from their specifications, without any of the code under test.

/** Strings stand for their Latin-1 bytes, and arrays of numbers for those bytes. */
export const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));
export const be = (value, width = 4) => Buffer.from(value.toString(16).padStart(2 * width, '0'), 'hex');
export const le = (value, width = 4) => be(value, width).reverse();
export const syncsafe = (value) => Buffer.from([21, 14, 7, 0].map((shift) => (value >> shift) & 127));
export const patched = (bytes, offset, part) =>
  join(bytes.subarray(0, offset), part, bytes.subarray(offset + part.length));

export function noise(length) {
  const next = seededRandom(length);
  return Buffer.from(Array.from({ length }, () => next(256)));
}

const tones = new Map();
/** A short tone as ffmpeg writes it. */
export function tone(extension, args = [], options = {}) {
  const key = JSON.stringify([extension, args, options]);
  if (!tones.has(key)) {
    tones.set(key, readFileSync(makeTone(newPath(`tone.${extension}`), { seconds: 0.3, args, ...options })));
  }
  return tones.get(key);
}

export const bareMp3 = (options = {}, args = []) =>
  tone('mp3', ['-id3v2_version', '0', '-write_xing', '0', ...args], options);

export function id3Frame(version, id, body, flags = 0) {
  if (version === 2) return join(id, be(body.length, 3), body);
  return join(id, version === 4 ? syncsafe(body.length) : be(body.length), be(flags, 2), body);
}
export const txxx = (version, key, text) => id3Frame(version, version === 2 ? 'TXX' : 'TXXX', `\0${key}\0${text}`);
export const id3Title = (version) =>
  id3Frame(version, version === 2 ? 'TT2' : 'TIT2', '\0Caf\xe9 \xcf\xf0\xe8\xe2\xe5\xf2');

export function id3(version, parts, { flags = 0, padding = 0 } = {}) {
  const body = join(...parts, Buffer.alloc(padding));
  const header = join([version, 0, flags], syncsafe(body.length));
  return join('ID3', header, body, flags & 0x10 ? join('3DI', header) : '');
}

export const unsynchronised = (bytes) => join(bytes.toString('latin1').replace(/\xff(?![^\0\xe0-\xff])/g, '\xff\0'));

export function id3v1(title = 'Old title') {
  const fields = [title, 'Art\xefst', 'Album'].map((text) => text.padEnd(30, '\0'));
  return join('TAG', ...fields, '1999', 'Note'.padEnd(28, ' '), [0, 7, 17]);
}

export function apeTag(items, { version = 2000 } = {}) {
  const body = join(...Object.entries(items).map(([key, value]) => join(le(value.length), le(0), key, '\0', value)));
  const part = (flags) =>
    join('APETAGEX', le(version), le(body.length + 32), le(Object.keys(items).length), le(flags), le(0, 8));
  return version === 2000 ? join(part(0xa0000000), body, part(0x80000000)) : join(body, part(0));
}

export const LYRICS3 = join('LYRICSBEGININD0000210LYR00005Hello', '000034LYRICS200');

export function vorbisComment(comments) {
  return join(le(4), 'test', le(comments.length), ...comments.flatMap((comment) => [le(comment.length), comment]));
}

export function flacPicture(size) {
  return join(be(3), be(9), 'image/png', be(0), Buffer.alloc(16), be(size), noise(size));
}

/** A FLAC file with these `[type, body]` blocks behind its stream information. */
export function flac(blocks, source = tone('flac', ['-sample_fmt', 's16'])) {
  let audioStart = 4;
  for (let isLast = false; !isLast; audioStart += 4 + source.readUIntBE(audioStart + 1, 3)) {
    isLast = source[audioStart] > 127;
  }
  const all = [[0, source.subarray(8, 42)], ...blocks];
  const parts = all.map(([type, body], i) => join([type | (i === all.length - 1 ? 128 : 0)], be(body.length, 3), body));
  return join('fLaC', ...parts, source.subarray(audioStart));
}

export function oggPages(bytes) {
  const pages = [];
  for (let start = 0; start + 27 <= bytes.length && bytes.toString('latin1', start, start + 4) === 'OggS';) {
    const lacing = [...bytes.subarray(start + 27, start + 27 + bytes[start + 26])];
    const page = bytes.subarray(start, start + 27 + lacing.length + lacing.reduce((a, b) => a + b, 0));
    pages.push({ page, lacing, granule: page.readBigInt64LE(6), sequence: page.readUInt32LE(18) });
    start += page.length;
  }
  return pages;
}

export function sealOggPage(page) {
  page.writeUInt32LE(0, 22);
  let crc = 0;
  for (const byte of page) {
    crc ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = crc < 0 ? (crc << 1) ^ 0x04c11db7 : crc << 1;
  }
  page.writeInt32LE(crc, 22);
  return page;
}

/** Each packet has the granule position of the page that it ends on. */
export function oggPackets(bytes) {
  const packets = [];
  let parts = [];
  for (const { page, lacing, granule } of oggPages(bytes)) {
    let offset = 27 + lacing.length;
    for (const size of lacing) {
      parts.push(page.subarray(offset, (offset += size)));
      if (size === 255) continue;
      packets.push({ data: join(...parts), granule });
      parts = [];
    }
  }
  return packets;
}

/** Each group of packets starts a page. */
function oggStream(groups, segmentsPerPage, serial) {
  const pages = [];
  groups.forEach((group, g) => {
    const segments = group.flatMap(({ data, granule }) =>
      Array.from({ length: Math.floor(data.length / 255) + 1 }, (_, i) => ({
        data: data.subarray(255 * i, 255 * i + 255),
        granule,
      })),
    );
    const step = g === 1 ? segmentsPerPage : 255;
    for (let i = 0; i < segments.length; i += step) {
      const own = segments.slice(i, i + step);
      const isLast = g === groups.length - 1 && i + step >= segments.length;
      const flags = (segments[i - 1]?.data.length === 255 ? 1 : 0) | (pages.length === 0 ? 2 : 0) | (isLast ? 4 : 0);
      const granule = BigInt.asUintN(64, own.findLast(({ data }) => data.length < 255)?.granule ?? -1n);
      const lacing = own.map(({ data }) => data.length);
      const header = join(
        'OggS',
        [0, flags],
        le(granule, 8),
        le(serial),
        le(pages.length),
        le(0),
        [own.length],
        lacing,
      );
      pages.push(sealOggPage(join(header, ...own.map(({ data }) => data))));
    }
  });
  return join(...pages);
}

/** A Vorbis or Opus tone with other comments. `sharing` puts the audio on the comments' last page. */
export function ogg(extension, comments, { trailer = '', segmentsPerPage = 255, sharing = false, serial = 7 } = {}) {
  const isOpus = extension === 'opus';
  const [head, , ...rest] = oggPackets(tone(extension, ['-c:a', isOpus ? 'libopus' : 'libvorbis']));
  const data = isOpus
    ? join('OpusTags', vorbisComment(comments), trailer)
    : join('\x03vorbis', vorbisComment(comments), [1], trailer);
  const headers = [{ data, granule: 0n }, ...rest.splice(0, isOpus ? 0 : 1)];
  return oggStream(sharing ? [[head], [...headers, ...rest]] : [[head], headers, rest], segmentsPerPage, serial);
}

export const oggCover = (size) => `METADATA_BLOCK_PICTURE=${flacPicture(size).toString('base64')}`;

export const atom = (type, ...parts) => join(be(8 + join(...parts).length), type, ...parts);
export const freeform = (name, text, mean = 'com.apple.iTunes') =>
  atom('----', atom('mean', be(0), mean), atom('name', be(0), name), atom('data', be(1), be(0), text));
export const userData = (items, ...more) =>
  atom(
    'udta',
    atom('meta', be(0), atom('hdlr', be(0, 8), 'mdirappl', Buffer.alloc(9)), atom('ilst', ...items), ...more),
  );

/** An M4A tone whose `moov` comes last and has this in the place of its `udta`, which ffmpeg puts at the end. */
export function m4a(udta, after = '') {
  const source = tone('m4a');
  const moov = source.lastIndexOf('moov') - 4;
  return join(
    source.subarray(0, moov),
    atom('moov', source.subarray(moov + 8, source.lastIndexOf('udta') - 4), udta),
    after,
  );
}

export const chunk = (id, body, { size = le, pad = true } = {}) =>
  join(id, size(body.length), body, pad && body.length % 2 ? [0] : '');
export const WAV_FORMAT = chunk('fmt ', join(le(1, 2), le(1, 2), le(8000), le(8000), le(1, 2), le(8, 2)));
export const wav = (...chunks) => chunk('RIFF', join('WAVE', WAV_FORMAT, ...chunks), { pad: false });

export function aiff(...chunks) {
  const common = chunk('COMM', join(be(1, 2), be(2001), be(8, 2), be(0x400bfa00), be(0, 6)), { size: be });
  return chunk('FORM', join('AIFF', common, chunk('SSND', join(be(0, 8), noise(2001)), { size: be }), ...chunks), {
    size: be,
  });
}

export function dsf(tag = '') {
  const format = join('fmt ', le(52, 8), le(1), le(0), le(1), le(1), le(2822400), le(1), le(32768, 8), le(4096), le(0));
  const audio = join(format, 'data', le(4108, 8), noise(4096));
  const end = 28 + audio.length;
  return join('DSD ', le(28, 8), le(end + tag.length, 8), le(tag.length ? end : 0, 8), audio, tag);
}

/** Only the headers are real. */
export const musepack7 = (gain = Buffer.alloc(8)) => join('MP+\x07', le(3), le(0x5ca00000), gain, noise(300));
export const musepack8 = (gain = Buffer.alloc(8)) =>
  join(
    'MPCK',
    'SH\x0d',
    Buffer.from('7e4224c3089c44001b1b', 'hex'),
    'RG\x0c\x01',
    gain,
    'AP\x67',
    noise(100),
    'SE\x03',
  );
