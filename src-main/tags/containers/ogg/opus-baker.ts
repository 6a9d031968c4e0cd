import type { ByteSource } from '../../../base/byte-source.ts';
import type { GainField } from '../../../../src-shared/gain-tags.ts';
import { type Container, fieldsOf } from '../../edit/holder.ts';
import type { Baker } from '../../editor.ts';
import { OPUS_BAKE_KEY } from '../../gain-text.ts';
import { OGG } from './container.ts';
import { outerTags } from '../outer-tags.ts';
import { damage, refusal, refusingOverruns } from '../../refusals.ts';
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

/**
 * The record holds the header's gain before the first bake and after the last. It counts only while the header still
 * has the second value, since a converter copies the comment into a new file that has a header of its own.
 */
function recordedSteps(fields: GainField[], gain: number): number {
  const record = fields.find(({ key, part }) => key.toUpperCase() === OPUS_BAKE_KEY && part === undefined);
  const match = /^(-?\d{1,5}),(-?\d{1,5})$/.exec(record?.text ?? '');
  return match && Number(match[2]) === gain ? gain - Number(match[1]) : 0;
}

function commentFields(file: ByteSource): GainField[] {
  return refusingOverruns(() => fieldsOf(OGG.holders(file)));
}

export const OPUS: Container = {
  ...OGG,
  records(file, { steps, heldSteps }) {
    if (steps === 0 && heldSteps === undefined) return undefined;
    const gain = headerGain(file);
    const total = steps + (heldSteps ?? recordedSteps(commentFields(file), gain - steps));
    return { home: 'vorbis', texts: { [OPUS_BAKE_KEY]: total === 0 ? null : `${gain - total},${gain}` } };
  },
};

export const OPUS_BAKER: Baker = {
  stepDb: 1 / 256,
  bakedSteps: (file) => recordedSteps(commentFields(file), headerGain(file)),
  recordedSteps: (file, fields) => recordedSteps(fields, headerGain(file)),
  // Each link of a chain has a header of its own, and all are shifted alike.
  shift: (file, steps) =>
    Array.from(opusHeads(file), (page) => {
      const gain = page.bytes.readInt16LE(gainOffset(page)) + steps;
      if (gain < -32768 || gain > 32767) throw refusal('The gain is beyond what an Opus header can hold.');
      return patchPage(page, (bytes) => bytes.writeInt16LE(gain, gainOffset(page)));
    }).flat(),
};
