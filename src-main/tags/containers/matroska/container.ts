import type { ByteSource } from '../../../base/byte-source.ts';
import { NO_BYTES, spannedBytes } from '../../bytes.ts';
import type { Container, Holder } from '../../edit/holder.ts';
import { refusal } from '../../refusals.ts';
import { trailingFollowers } from '../outer-holders.ts';
import { scopeOf } from './targets.ts';
import { matroskaAudio } from './audio.ts';
import { ID } from './ebml.ts';
import { placeTags } from './placement.ts';
import { audioTracks, type Outline, outlineOf, readPart } from './segment.ts';
import { openSimpleTags } from './simple-tags.ts';

function tagsHolder(file: ByteSource, outline: Outline): Holder {
  const parts = outline.parts.filter(({ id }) => id === ID.tags);
  const elements =
    parts.length > 0 ? parts.map((part) => readPart(file, part)) : [{ id: ID.tags, bytes: NO_BYTES, body: NO_BYTES }];
  const { list, rewrite } = openSimpleTags(elements, scopeOf(audioTracks(file, outline)));
  return {
    lists: [list],
    plan(edit) {
      const changed = rewrite(edit).flatMap((element, i) => (element ? [{ element, part: parts[i] }] : []));
      const splices = changed.map(({ element, part }) => placeTags(file, outline, part, element));
      // Each placement may rewrite the seek head or the segment's size, which two must not do at once.
      const reachesOut = (own: (typeof splices)[number], i: number): boolean =>
        own.some(({ offset }) => offset < (changed[i]!.part?.start ?? Infinity));
      if (splices.filter(reachesOut).length > 1) {
        throw refusal('The Matroska file has several sets of tags. Remux it with mkvmerge, which joins them.');
      }
      return splices.flat();
    },
  };
}

/** Matroska and WebM. */
export const MATROSKA: Container = {
  audio: matroskaAudio,
  innerTagBytes: (file) => spannedBytes(outlineOf(file).parts.filter(({ id }) => id === ID.tags)),
  holders(file) {
    const outline = outlineOf(file);
    return [tagsHolder(file, outline), ...trailingFollowers(file, outline.end)];
  },
};
