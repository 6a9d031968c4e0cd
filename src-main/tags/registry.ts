import type { Format } from '../../src-shared/formats.ts';
import { type ByteSource, chunksOf } from '../base/byte-source.ts';
import { aacEditor } from './codecs/aac/baker.ts';
import { ASF } from './containers/asf/container.ts';
import { APE_STREAM, ID3_STREAM } from './containers/bare-streams.ts';
import { DSF } from './containers/dsf.ts';
import type { GainEditor } from './editor.ts';
import { FLAC } from './containers/flac/container.ts';
import { editorOf } from './edit/holder.ts';
import { IFF } from './containers/iff/container.ts';
import { MATROSKA } from './containers/matroska/container.ts';
import { MATROSKA_MAGIC } from './containers/matroska/ebml.ts';
import { MP4_AAC } from './containers/mp4/aac-records.ts';
import { ADTS } from './containers/mpeg/adts.ts';
import { MP3, MP3_BAKER } from './containers/mpeg/container.ts';
import { MUSEPACK } from './containers/musepack.ts';
import { OGG } from './containers/ogg/container.ts';
import { OPUS, OPUS_BAKER } from './containers/ogg/opus-baker.ts';
import { VORBIS, VORBIS_BAKER } from './containers/ogg/vorbis-baker.ts';
import { ASF_MAGIC } from './containers/asf/objects.ts';
import { AIFF_MAGIC, RF64_MAGIC, WAVE_MAGIC } from './containers/iff/chunks.ts';
import { checkTagSize, refusal } from './refusals.ts';
import { identifyAmong, type Signature } from './signatures.ts';

/** All that depends on a format's bytes. What is known of it before a file is opened is in src-shared/formats.ts. */
interface Support {
  signature: Signature | null;
  editor: GainEditor;
  /** The MIME type that chooses music-metadata's parser. Without one, music-metadata guesses from the bytes. */
  parser: string | undefined;
}

const UNTAGGABLE: GainEditor = {
  audio: (file) => chunksOf(file, 0, file.size),
  strictAudio: (file) => chunksOf(file, 0, file.size),
  tagBytes: () => 0,
  read: () => [],
  plan() {
    throw refusal('This format has no place for gain tags. Export a copy at the right level instead.');
  },
};

const REGISTRY: Record<Format, Support> = {
  mp3: { signature: { mpegLayers: [3] }, editor: { ...editorOf(MP3), baker: MP3_BAKER }, parser: 'audio/mpeg' },
  mp2: { signature: { mpegLayers: [1, 2] }, editor: editorOf(ID3_STREAM), parser: 'audio/mpeg' },
  adts: { signature: { mpegLayers: [0] }, editor: aacEditor(ADTS), parser: 'audio/mpeg' },
  tta: { signature: { behindTags: /^TTA1/ }, editor: editorOf(ID3_STREAM), parser: undefined },
  flac: { signature: { behindTags: /^fLaC/ }, editor: editorOf(FLAC), parser: 'audio/flac' },
  vorbis: {
    signature: { oggCodec: 'vorbis' },
    editor: { ...editorOf(VORBIS), baker: VORBIS_BAKER },
    parser: 'audio/ogg',
  },
  opus: { signature: { oggCodec: 'opus' }, editor: { ...editorOf(OPUS), baker: OPUS_BAKER }, parser: 'audio/ogg' },
  speex: { signature: { oggCodec: 'speex' }, editor: editorOf(OGG), parser: 'audio/ogg' },
  oggflac: { signature: { oggCodec: 'oggflac' }, editor: editorOf(OGG), parser: 'audio/flac' },
  mp4: { signature: { atStart: /^.{4}(ftyp|moov|mdat|wide)/s }, editor: aacEditor(MP4_AAC), parser: 'audio/mp4' },
  wav: { signature: { behindTags: WAVE_MAGIC }, editor: editorOf(IFF), parser: 'audio/wav' },
  rf64: { signature: { behindTags: RF64_MAGIC }, editor: editorOf(IFF), parser: 'audio/wav' },
  aiff: { signature: { behindTags: AIFF_MAGIC }, editor: editorOf(IFF), parser: 'audio/aiff' },
  dsf: { signature: { atStart: /^DSD / }, editor: editorOf(DSF), parser: 'audio/dsf' },
  wavpack: { signature: { behindTags: /^wvpk/ }, editor: editorOf(APE_STREAM), parser: 'audio/wavpack' },
  ape: { signature: { behindTags: /^MAC[ F]/ }, editor: editorOf(APE_STREAM), parser: 'audio/ape' },
  tak: { signature: { behindTags: /^tBaK/ }, editor: editorOf(APE_STREAM), parser: 'audio/mpeg' },
  musepack: { signature: { behindTags: /^(MPCK|MP\+)/ }, editor: editorOf(MUSEPACK), parser: 'audio/musepack' },
  asf: { signature: { atStart: ASF_MAGIC }, editor: editorOf(ASF), parser: 'audio/ms-wma' },
  matroska: { signature: { atStart: MATROSKA_MAGIC }, editor: editorOf(MATROSKA), parser: 'audio/matroska' },
  other: { signature: null, editor: UNTAGGABLE, parser: undefined },
};

const SIGNATURES = Object.entries(REGISTRY).flatMap(([format, { signature }]): [Format, Signature][] =>
  signature ? [[format as Format, signature]] : [],
);

/** What a file's bytes say that it is, whatever its extension. */
export function identify(file: ByteSource): Format {
  return identifyAmong(SIGNATURES, file);
}

export function editorFor(format: Format): GainEditor {
  return REGISTRY[format].editor;
}

/** Refuses a file whose tags are over the limit, before a decoder or a tag reader spends time and memory on them. */
export function checkTagLimit(file: ByteSource, format: Format): void {
  checkTagSize(editorFor(format).tagBytes(file));
}

export function parserFor(format: Format): string | undefined {
  return REGISTRY[format].parser;
}
