import { type BitReader, brokenAac } from './bit-reader.ts';
import { OBJECT_TYPE, otherProfile } from './profile.ts';
import { type Bands, codebooks, entryFor, type SpectrumBook } from './tables.ts';

// One channel of an AAC-LC frame: `individual_channel_stream` of ISO 14496-3 §4.4.2.7.

const EIGHT_SHORT_SEQUENCE = 2;
const SHORT_WINDOWS = 8;
const BOOK = { zero: 0, lastSpectrum: 11, reserved: 12, noise: 13 };
/** The index of the codeword that leaves a scalefactor as it is. */
const UNCHANGED_INDEX = 60;
/** §4.6.13.3: noise energies count from this far below `global_gain`, and the first is given in 9 plain bits. */
const NOISE_OFFSET = 90;
const MAX_ESCAPE_PREFIX = 8;

export interface Windows {
  isShort: boolean;
  /** Where each band starts, of which the first `bandCount` are coded. */
  offsets: number[];
  bandCount: number;
  /** The number of windows in each group. */
  groups: number[];
}

/** A channel's `global_gain`, and the levels that count from it. A channel without such bands has infinite ones. */
export interface ChannelLevels {
  gainBit: number;
  gain: number;
  lowestScalefactor: number;
  highestScalefactor: number;
  highestNoise: number;
}

/** A run of bands in one group that share a codebook. */
interface Section {
  book: number;
  bands: number;
  values: number;
}

export function readWindows(bits: BitReader, { long, short }: Bands): Windows {
  const isShort = ((bits.read(4) >> 1) & 3) === EIGHT_SHORT_SEQUENCE;
  const offsets = isShort ? short : long;
  const bandCount = bits.read(isShort ? 4 : 6);
  if (bandCount >= offsets.length) throw brokenAac('a frame has too many bands');
  const groups = [1];
  for (let window = 1; isShort && window < SHORT_WINDOWS; window++) {
    if (bits.read(1)) groups[groups.length - 1]!++;
    else groups.push(1);
  }
  if (!isShort && bits.read(1)) throw brokenAac('a frame uses prediction, which AAC-LC does not have');
  return { isShort, offsets, bandCount, groups };
}

function readSections(bits: BitReader, { isShort, offsets, bandCount, groups }: Windows): Section[] {
  const lengthBits = isShort ? 3 : 5;
  const continued = (1 << lengthBits) - 1;
  const sections: Section[] = [];
  for (const windows of groups) {
    for (let start = 0; start < bandCount;) {
      const book = bits.read(4);
      let end = start;
      for (let part = continued; part === continued; end += part) part = bits.read(lengthBits);
      if (book === BOOK.reserved || end > bandCount) throw brokenAac('a frame has an invalid section');
      sections.push({ book, bands: end - start, values: windows * (offsets[end]! - offsets[start]!) });
      start = end;
    }
  }
  return sections;
}

/** Intensity positions are skipped: they are relative to the other channel of the pair. */
function readLevels(bits: BitReader, sections: Section[], gainBit: number, gain: number): ChannelLevels {
  const { scalefactors } = codebooks();
  let lowestScalefactor = Infinity;
  let highestScalefactor = -Infinity;
  let highestNoise = -Infinity;
  let scalefactor = gain;
  let noise = gain - NOISE_OFFSET;
  for (const { book, bands } of sections) {
    for (let band = 0; book !== BOOK.zero && band < bands; band++) {
      if (book === BOOK.noise && highestNoise === -Infinity) {
        highestNoise = noise += bits.read(9) - 256;
        continue;
      }
      const entry = entryFor(scalefactors, bits.wordAt(bits.position));
      bits.skip(entry & 0xff);
      const change = (entry >> 8) - UNCHANGED_INDEX;
      if (book === BOOK.noise) highestNoise = Math.max(highestNoise, (noise += change));
      if (book > BOOK.lastSpectrum) continue;
      scalefactor += change;
      lowestScalefactor = Math.min(lowestScalefactor, scalefactor);
      highestScalefactor = Math.max(highestScalefactor, scalefactor);
    }
  }
  return { gainBit, gain, lowestScalefactor, highestScalefactor, highestNoise };
}

function skipPulses(bits: BitReader): void {
  const count = bits.read(2) + 1;
  bits.skip(6 + 9 * count);
}

function skipNoiseShaping(bits: BitReader, { isShort }: Windows): void {
  for (let window = 0; window < (isShort ? SHORT_WINDOWS : 1); window++) {
    const filters = bits.read(isShort ? 1 : 2);
    const coefficientBits = filters > 0 ? 3 + bits.read(1) : 0;
    for (let filter = 0; filter < filters; filter++) {
      bits.skip(isShort ? 4 : 6);
      const order = bits.read(isShort ? 3 : 5);
      // Of the two flags, the second takes one bit off each coefficient.
      if (order > 0) bits.skip(order * (coefficientBits - (bits.read(2) & 1)));
    }
  }
}

/** Most of a bake's time is spent here, so this checks for the frame's end only once. */
function skipSpectrum(bits: BitReader, book: SpectrumBook, values: number): void {
  let { position } = bits;
  for (let left = values; left > 0; left -= book.valuesPerCodeword) {
    const entry = entryFor(book, bits.wordAt(position));
    position += entry & 0xff;
    for (let escapes = entry >> 8; escapes > 0; escapes--) {
      // An escape is N ones, a zero and N + 4 bits.
      const ones = Math.clz32(~bits.wordAt(position));
      if (ones > MAX_ESCAPE_PREFIX) throw brokenAac('a frame has a value that is too large');
      position += 2 * ones + 5;
    }
  }
  bits.skip(position - bits.position);
}

/** Reads to the channel's end. `common` is given for the channels of a pair that share their windows. */
export function readChannel(bits: BitReader, bands: Bands, common?: Windows): ChannelLevels {
  const gainBit = bits.position;
  const gain = bits.read(8);
  const windows = common ?? readWindows(bits, bands);
  const sections = readSections(bits, windows);
  const levels = readLevels(bits, sections, gainBit, gain);
  if (bits.read(1)) skipPulses(bits);
  if (bits.read(1)) skipNoiseShaping(bits, windows);
  if (bits.read(1)) throw otherProfile(OBJECT_TYPE.ssr);
  const { spectrum } = codebooks();
  for (const { book, values } of sections) {
    if (book !== BOOK.zero && book <= BOOK.lastSpectrum) skipSpectrum(bits, spectrum[book - 1]!, values);
  }
  return levels;
}
