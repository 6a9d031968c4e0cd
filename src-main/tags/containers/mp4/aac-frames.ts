import type { Problem } from '../../../../src-shared/problem.ts';
import type { ByteSource } from '../../../base/byte-source.ts';
import { NO_BYTES } from '../../bytes.ts';
import { brokenAac, MAX_FRAME_BYTES } from '../../codecs/aac/bit-reader.ts';
import type { AacFrame } from '../../codecs/aac/frame.ts';
import { bandsOfConfig, OBJECT_TYPE, otherProfile } from '../../codecs/aac/profile.ts';
import type { Bands } from '../../codecs/aac/tables.ts';
import { refusal } from '../../refusals.ts';
import { endBeforeTags } from '../outer-tags.ts';
import { type Atom, contentsOf, descendants, HEADER_BYTES } from './atoms.ts';
import { openMovie, soundTracks } from './movie.ts';
import { samplesOf } from './samples.ts';

const CODEC_NAMES: Record<string, string> = {
  alac: 'Apple Lossless (ALAC)',
  fLaC: 'FLAC',
  Opus: 'Opus',
  'ac-3': 'AC-3',
  'ec-3': 'E-AC-3',
  '.mp3': 'MP3',
  enca: 'encrypted audio',
  drms: 'encrypted audio',
  aavd: 'encrypted audio',
};
/** The object type indications of ISO 14496-1 §7.2.6.6. */
const INDICATION = { mpeg4: 0x40, mpeg2Main: 0x66, mpeg2LowComplexity: 0x67, mpeg2Ssr: 0x68, mp3: [0x69, 0x6b] };
const DESCRIPTOR = { stream: 3, decoder: 4, specific: 5 };
/** The fields before the atoms of a sound description, in MP4 and in QuickTime's two later versions. */
const ENTRY_FIELD_BYTES = [28, 44, 64];
const DECODER_FIELD_BYTES = 13;
const TRACK_ENABLED = 1;

function otherCodec(name = 'this kind of audio'): Problem {
  return refusal(`Gain cannot be baked into ${name} in an M4A file. To change the audio itself, export a copy.`);
}

/** §8.3.3: the body of the descriptor that the bytes start with. Its length comes in up to four groups of seven bits. */
function descriptor(bytes: Buffer, tag: number): Buffer {
  if (bytes[0] !== tag) return NO_BYTES;
  let [at, length] = [1, 0];
  do length = (length << 7) | (bytes.readUInt8(at) & 0x7f);
  while (bytes[at++]! & 0x80 && at < 5);
  return bytes.subarray(at, at + length);
}

function decoderDescriptor(entry: Atom): Buffer {
  const fieldBytes = ENTRY_FIELD_BYTES[entry.body.readUInt16BE(8)];
  const inner = { ...entry, body: entry.body.subarray(fieldBytes ?? Infinity) };
  const [esds] = [...descendants(inner, 'esds'), ...descendants(inner, 'wave', 'esds')];
  const stream = descriptor(esds?.body.subarray(4) ?? NO_BYTES, DESCRIPTOR.stream);
  // §7.2.6.5: three flags announce the id of another stream, an address, and the id of a clock.
  const flags = stream[2] ?? 0;
  let at = flags & 0x80 ? 5 : 3;
  if (flags & 0x40) at += 1 + stream.readUInt8(at);
  if (flags & 0x20) at += 2;
  return descriptor(stream.subarray(at), DESCRIPTOR.decoder);
}

/** For an entry of `stsd`. */
function bandsOf(entry: Atom): Bands {
  if (entry.type !== 'mp4a') throw otherCodec(CODEC_NAMES[entry.type]);
  const decoder = decoderDescriptor(entry);
  const indication = decoder[0] ?? INDICATION.mpeg4;
  if (indication === INDICATION.mpeg2Main) throw otherProfile(OBJECT_TYPE.main);
  if (indication === INDICATION.mpeg2Ssr) throw otherProfile(OBJECT_TYPE.ssr);
  if (indication !== INDICATION.mpeg4 && indication !== INDICATION.mpeg2LowComplexity) {
    throw otherCodec(INDICATION.mp3.includes(indication) ? 'MP3' : undefined);
  }
  return bandsOfConfig(descriptor(decoder.subarray(DECODER_FIELD_BYTES), DESCRIPTOR.specific));
}

/** aacgain's and mp3rgain's records are about the first audio track, and the gain is measured on the default one. */
function bakedTrack(moov: Atom): Atom {
  const tracks = soundTracks(moov);
  const isEnabled = (track: Atom): boolean =>
    descendants(track, 'tkhd').some(({ body }) => body.readUInt32BE(0) & TRACK_ENABLED);
  if (!tracks[0]) throw refusal('The file has no audio track to bake gain into.');
  if (tracks.findIndex(isEnabled) > 0) {
    throw refusal('The default audio track is not the first, so players differ in which they play. Export a copy.');
  }
  return tracks[0];
}

function entriesOf(track: Atom | undefined): Atom[] {
  const stsd = track && descendants(track, 'mdia', 'minf', 'stbl', 'stsd')[0];
  return stsd ? contentsOf({ ...stsd, body: stsd.body.subarray(8) }).atoms : [];
}

export function mayHoldAac(file: ByteSource): boolean {
  return entriesOf(soundTracks(openMovie(file).moov)[0]).some(({ type }) => type === 'mp4a');
}

/** The frames of the first audio track. Video, chapters and further audio tracks are left alone. */
export function* mp4Frames(file: ByteSource): Generator<AacFrame> {
  const movie = openMovie(file);
  const track = bakedTrack(movie.moov);
  const described = entriesOf(track).map(bandsOf);
  let reached = 0;
  for (const { offset, length, description } of samplesOf(file, movie.moov, track)) {
    const bands = described[description - 1];
    if (!bands) throw brokenAac('its decoder configuration is missing');
    if (length === 0 || length > MAX_FRAME_BYTES) throw brokenAac('a frame is empty or too long');
    if (offset < reached) throw refusal('The AAC frames do not lie in the order of playing, so gain cannot be baked.');
    reached = offset + length;
    const position = movie.mediaPosition(offset);
    if (reached > file.size || position === null || movie.mediaPosition(reached) !== position + length) {
      throw brokenAac('some frames lie outside the media data');
    }
    yield { offset, length, bands };
  }
  const hasRest = movie.end < file.size && endBeforeTags(file, movie.end) - movie.end >= HEADER_BYTES;
  if (hasRest && descendants(movie.moov, 'mvex').length > 0) throw brokenAac('its last fragments are broken');
}
