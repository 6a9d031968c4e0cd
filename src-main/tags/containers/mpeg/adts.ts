import type { AacCarrier } from '../../codecs/aac/baker.ts';
import { ID3_STREAM } from '../bare-streams.ts';
import { adtsFrames } from './adts-frames.ts';
import { undoRecord, undoText } from './mp3gain-records.ts';

/** The record is mp3rgain's: mp3gain's own, in ID3v2. The ranges that may come with it would be stale after a bake. */
export const ADTS: AacCarrier = {
  container: ID3_STREAM,
  findFrames: adtsFrames,
  recorded(_file, fields) {
    const { left, right } = undoRecord(fields);
    return { left: 0 - left, right: 0 - right };
  },
  recordsFor: (_fields, total) => ({
    home: 'id3v2',
    texts: {
      MP3GAIN_UNDO: total === 0 ? null : undoText({ left: -total, right: -total, wrap: 'N' }),
      MP3GAIN_MINMAX: null,
      MP3GAIN_ALBUM_MINMAX: null,
    },
  }),
};
