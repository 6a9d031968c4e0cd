import published from './tables.json' with { type: 'json' };

/** Where each scalefactor band starts within a long and within a short window, and where the last one ends. */
export interface Bands {
  long: number[];
  short: number[];
}

/** A table with one entry for each value that the next `peekBits` bits of a frame can have. */
export interface Codebook {
  peekBits: number;
  /** The low byte is the number of bits to skip. The high byte is what the codeword says, as far as it is needed. */
  entries: Uint16Array;
  /** The entries of the short codewords alone, in a table that stays in the processor's cache. The others are 0. */
  short: Uint16Array;
}

const SHORT_BITS = 10;

/** The entry of the codeword at the top of these 32 bits. */
export function entryFor({ short, entries, peekBits }: Codebook, bits: number): number {
  return short[bits >>> (32 - SHORT_BITS)]! || entries[bits >>> (32 - peekBits)]!;
}

export interface SpectrumBook extends Codebook {
  valuesPerCodeword: number;
}

/** ISO 14496-3 §4.6.3: how many values a codeword stands for, and the largest of them where signs follow separately. */
const SPECTRUM_BOOKS: { values: number; unsignedMax?: number }[] = [
  { values: 4 },
  { values: 4 },
  { values: 4, unsignedMax: 2 },
  { values: 4, unsignedMax: 2 },
  { values: 2 },
  { values: 2 },
  { values: 2, unsignedMax: 7 },
  { values: 2, unsignedMax: 7 },
  { values: 2, unsignedMax: 12 },
  { values: 2, unsignedMax: 12 },
  { values: 2, unsignedMax: 16 },
];
/** This value stands for a larger one, which follows the signs. */
const ESCAPE_VALUE = 16;

function codebook(
  { lengths, codewords }: typeof published.scalefactorBook,
  entryOf: (index: number, length: number) => number,
): Codebook {
  const table = (bits: number): Uint16Array => {
    const entries = new Uint16Array(1 << bits);
    lengths.forEach((length, i) => {
      const spareBits = bits - length;
      if (spareBits >= 0)
        entries.fill(entryOf(i, length), codewords[i]! << spareBits, (codewords[i]! + 1) << spareBits);
    });
    return entries;
  };
  const peekBits = Math.max(...lengths);
  return { peekBits, entries: table(peekBits), short: table(SHORT_BITS) };
}

/** The values are never decoded, so an entry skips the signs with the codeword, and tells how many escapes follow. */
function spectrumBook(number: number): SpectrumBook {
  const { values, unsignedMax } = SPECTRUM_BOOKS[number]!;
  const entryOf = (index: number, length: number): number => {
    if (unsignedMax === undefined) return length;
    const base = unsignedMax + 1;
    const digits = Array.from({ length: values }, (_, place) => Math.floor(index / base ** place) % base);
    return (digits.filter((digit) => digit === ESCAPE_VALUE).length << 8) | (length + digits.filter(Boolean).length);
  };
  return { ...codebook(published.spectrumBooks[number]!, entryOf), valuesPerCodeword: values };
}

export interface Codebooks {
  /** An entry tells the codeword's index. */
  scalefactors: Codebook;
  /** Books 1 to 11. */
  spectrum: SpectrumBook[];
}

let built: Codebooks | undefined;

/** They take over a megabyte, so they are built only when a frame is first parsed. */
export function codebooks(): Codebooks {
  return (built ??= {
    scalefactors: codebook(published.scalefactorBook, (index, length) => (index << 8) | length),
    spectrum: SPECTRUM_BOOKS.map((_, number) => spectrumBook(number)),
  });
}

/** Frames of 960 samples have the same bands as those of 1024, up to their own end. */
export function bandsFor(rateHz: number, frameSamples: 1024 | 960): Bands {
  const { long, short } = published.bands.find(({ fromHz }) => rateHz >= fromHz)!;
  const upTo = (offsets: number[], end: number): number[] => [...offsets.filter((offset) => offset < end), end];
  return { long: upTo(long, frameSamples), short: upTo(short, frameSamples / 8) };
}
