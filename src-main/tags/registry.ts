import type { Format } from '../../src-shared/formats.ts';
import { chunksOf } from '../base/byte-source.ts';
import { ASF } from './containers/asf/container.ts';
import { APE_STREAM, ID3_STREAM } from './containers/bare-streams.ts';
import { DSF } from './containers/dsf.ts';
import type { GainEditor } from './editor.ts';
import { FLAC } from './containers/flac/container.ts';
import { editorOf } from './edit/holder.ts';
import { IFF } from './containers/iff/container.ts';
import { MATROSKA } from './containers/matroska/container.ts';
import { MP4 } from './containers/mp4/container.ts';
import { MP3, MP3_BAKER } from './containers/mpeg/container.ts';
import { MUSEPACK } from './containers/musepack.ts';
import { OGG } from './containers/ogg/container.ts';
import { OPUS_BAKER } from './containers/ogg/opus-baker.ts';
import { refusal } from './refusals.ts';

export { identify } from './identify.ts';

const UNTAGGABLE: GainEditor = {
  audio: (file) => chunksOf(file, 0, file.size),
  read: () => [],
  plan() {
    throw refusal('This format has no place for gain tags. Export a copy at the right level instead.');
  },
};

const EDITORS: Record<Format, GainEditor> = {
  mp3: { ...editorOf(MP3), baker: MP3_BAKER },
  mp2: editorOf(ID3_STREAM),
  adts: editorOf(ID3_STREAM),
  tta: editorOf(ID3_STREAM),
  flac: editorOf(FLAC),
  vorbis: editorOf(OGG),
  opus: { ...editorOf(OGG), baker: OPUS_BAKER },
  speex: editorOf(OGG),
  oggflac: editorOf(OGG),
  mp4: editorOf(MP4),
  wav: editorOf(IFF),
  rf64: editorOf(IFF),
  aiff: editorOf(IFF),
  dsf: editorOf(DSF),
  wavpack: editorOf(APE_STREAM),
  ape: editorOf(APE_STREAM),
  tak: editorOf(APE_STREAM),
  musepack: editorOf(MUSEPACK),
  asf: editorOf(ASF),
  matroska: editorOf(MATROSKA),
  other: UNTAGGABLE,
};

export function editorFor(format: Format): GainEditor {
  return EDITORS[format];
}
