import { type ByteSource, chunksOf } from '../../base/byte-source.ts';
import type { Container } from '../edit/holder.ts';
import { outerApeHolders, outerId3Holders } from './outer-holders.ts';
import { outerTags } from './outer-tags.ts';

function audio(file: ByteSource): Iterable<Uint8Array> {
  const { start, end } = outerTags(file);
  return chunksOf(file, start, end);
}

/** ADTS AAC and TTA, which have no tags of their own. */
export const ID3_STREAM: Container = {
  audio,
  holders(file) {
    const outer = outerTags(file);
    return [...outerId3Holders(file, outer, 'main'), ...outerApeHolders(file, outer, 'follower')];
  },
};

/** WavPack, Monkey's Audio and TAK. */
export const APE_STREAM: Container = {
  audio,
  holders(file) {
    const outer = outerTags(file);
    return [...outerApeHolders(file, outer, 'main'), ...outerId3Holders(file, outer, 'follower')];
  },
};
