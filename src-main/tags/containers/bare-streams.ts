import type { ByteSource } from '../../base/byte-source.ts';
import type { Span } from '../bytes.ts';
import type { Container } from '../edit/holder.ts';
import { outerApeHolders, outerId3Holders } from './outer-holders.ts';
import { outerTags } from './outer-tags.ts';

function audio(file: ByteSource): Span[] {
  return [outerTags(file)];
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
