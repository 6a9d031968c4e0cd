import type { GainField, GainSlot } from '../../../../src-shared/gain-tags.ts';
import { numberBE } from '../../bytes.ts';
import { inSlot } from '../../gain-text.ts';
import { buildElement, childrenOf, type Element, ID, numberIn, unsigned } from './ebml.ts';

export const TRACK_LEVEL = 30;
/** Also the level of a tag that names none. */
export const ALBUM_LEVEL = 50;

/** Tells the gain of the track that is measured from any other in the file. */
export interface Scope {
  /** The field as it counts under these Targets. */
  placed(field: GainField, targets: Element | undefined): GainField;
  /** Whether a gain may stay under these Targets when it gets a new value. */
  suits(targets: Element | undefined): boolean;
  /** The Targets for a new gain. */
  targetsFor(slot: GainSlot): Buffer;
}

function uidsIn(targets: Element | undefined, id: number): number[] {
  // A UID of zero stands for all.
  return childrenOf(targets, id)
    .map(({ body }) => numberBE(body))
    .filter(Boolean);
}

/** Players choose the first audio track that has the default flag, which is set unless the file says otherwise. */
export function scopeOf(audioTracks: Element[]): Scope {
  const played = audioTracks.find((track) => numberIn(track, ID.flagDefault, 1) !== 0) ?? audioTracks[0];
  const uids = audioTracks.map((track) => numberIn(track, ID.trackUid, 0));
  const playedUid = numberIn(played, ID.trackUid, 0);
  // Players would apply a gain for the whole file to the other audio tracks too.
  const aim = audioTracks.length > 1 && playedUid !== 0 ? childrenOf(played, ID.trackUid).slice(0, 1) : [];
  return {
    placed(field, targets) {
      const [section] = [ID.tagChapterUid, ID.tagEditionUid].flatMap((id) => uidsIn(targets, id));
      if (section) return { ...inSlot('chapter', field), part: `chapter ${section}` };
      const tracks = uidsIn(targets, ID.tagTrackUid);
      const [other] = tracks.includes(playedUid) ? [] : [...tracks, ...uidsIn(targets, ID.tagAttachmentUid)];
      if (!other) return field;
      const part = uids.includes(other) ? `audio track ${uids.indexOf(other) + 1}` : `UID ${other}`;
      return { ...inSlot('otherStream', field), part };
    },
    suits: (targets) => aim.length === 0 || uidsIn(targets, ID.tagTrackUid).length > 0,
    targetsFor: (slot) =>
      buildElement(ID.targets, [
        buildElement(ID.targetTypeValue, [unsigned(slot.startsWith('track') ? TRACK_LEVEL : ALBUM_LEVEL)]),
        ...aim.map(({ body }) => buildElement(ID.tagTrackUid, [body])),
      ]),
  };
}
