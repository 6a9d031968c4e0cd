import type { ByteSource } from '../../../base/byte-source.ts';
import type { Container } from '../../edit/holder.ts';
import type { Baker } from '../../editor.ts';
import { oggWithRecord, recordReaders } from './bake-record.ts';
import { outerTags } from '../outer-tags.ts';
import { damage, refusal } from '../../refusals.ts';
import { codecOf, FIRST_PAGE, LACING_AT, type Page, pagesOf, patchPage } from './pages.ts';

/** RFC 7845 §5.1: the output gain, in 1/256 dB, which every decoder applies. */
const GAIN_AT = 16;

function gainOffset(page: Page): number {
  const offset = page.headerBytes + GAIN_AT;
  if (page.bytes[LACING_AT]! < GAIN_AT + 2 || offset + 2 > page.bytes.length) {
    throw damage('its Opus header is cut short');
  }
  return offset;
}

function* opusHeads(file: ByteSource): Generator<Page> {
  for (const page of pagesOf(file, outerTags(file))) {
    const codec = page.flags & FIRST_PAGE ? codecOf(page) : undefined;
    if (codec === 'opus') yield page;
    else if (codec) throw refusal('The file has other audio beside Opus, into which gain cannot be baked.');
  }
}

function headerGain(file: ByteSource): number {
  const [page] = opusHeads(file);
  if (!page) throw damage('it has no Opus header');
  return page.bytes.readInt16LE(gainOffset(page));
}

export const OPUS: Container = oggWithRecord(headerGain);

export const OPUS_BAKER: Baker = {
  stepDb: 1 / 256,
  ...recordReaders(headerGain),
  // Each link of a chain has a header of its own, and all are shifted alike.
  shift: (file, steps) =>
    Array.from(opusHeads(file), (page) => {
      const gain = page.bytes.readInt16LE(gainOffset(page)) + steps;
      if (gain < -32768 || gain > 32767) throw refusal('The gain is beyond what an Opus header can hold.');
      return patchPage(page, (bytes) => bytes.writeInt16LE(gain, gainOffset(page)));
    }).flat(),
};
