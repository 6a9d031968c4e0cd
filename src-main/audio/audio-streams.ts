import { type Format, FORMATS } from '../../src-shared/formats.ts';
import { Problem } from '../../src-shared/problem.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { hasText } from '../tags/bytes.ts';
import { GUID, readHeader } from '../tags/containers/asf/objects.ts';
import { childrenOf, type Element, ID, numberIn, textIn } from '../tags/containers/matroska/ebml.ts';
import { audioTracks, outlineOf, readFirst } from '../tags/containers/matroska/segment.ts';
import { type Atom, descendants, topAtoms } from '../tags/containers/mp4/atoms.ts';
import { readAtom } from '../tags/containers/mp4/movie.ts';
import { codecOf, FIRST_PAGE, pagesOf } from '../tags/containers/ogg/pages.ts';
import { leadingTags } from '../tags/containers/outer-tags.ts';
import { refusingOverruns } from '../tags/refusals.ts';

/** What a container's headers say of the audio streams in it. */
export interface AudioStreams {
  count: number;
  /** The stream that players choose, counted among the audio streams from 0: the first that is marked as the default. */
  chosen: number;
  /** The chosen stream is encrypted. */
  isProtected: boolean;
  /** The chosen stream is known to have a lossy codec. */
  isLossy: boolean;
  /** The length in the headers may be that of another stream, such as a video. */
  sharesLength: boolean;
  /** The container was walked, and holds all the bytes that it announces. */
  isWhole: boolean;
}

interface Stream extends Pick<AudioStreams, 'isProtected' | 'isLossy'> {
  isDefault: boolean;
}

const ONE_STREAM: AudioStreams = {
  count: 1,
  chosen: 0,
  isProtected: false,
  isLossy: false,
  sharesLength: false,
  isWhole: false,
};

function choose(streams: Stream[]): AudioStreams {
  const chosen = Math.max(
    0,
    streams.findIndex(({ isDefault }) => isDefault),
  );
  const { isProtected = false, isLossy = false } = streams[chosen] ?? {};
  return { ...ONE_STREAM, count: Math.max(1, streams.length), chosen, isProtected, isLossy };
}

/** The sample entries of Common Encryption, of Apple's FairPlay and of Audible. */
const PROTECTED_MP4_ENTRIES = ['enca', 'drms', 'aavd'];
const MP4_TRACK_ENABLED = 1;

function mp4Stream(track: Atom): Stream {
  const entry = descendants(track, 'mdia', 'minf', 'stbl', 'stsd')[0]?.body.toString('latin1', 12, 16) ?? '';
  return {
    // MP4 has no default flag. Muxers enable only the default track of a group, and players read it that way.
    isDefault: descendants(track, 'tkhd').some(({ body }) => (body.readUInt32BE(0) & MP4_TRACK_ENABLED) !== 0),
    isProtected: PROTECTED_MP4_ENTRIES.includes(entry),
    isLossy: entry === 'mp4a',
  };
}

function mp4Streams(file: ByteSource): AudioStreams {
  const atoms = [...topAtoms(file)];
  const moov = atoms.find(({ type }) => type === 'moov');
  const tracks = (moov ? descendants(readAtom(file, moov), 'trak') : []).filter((track) =>
    descendants(track, 'mdia', 'hdlr').some(({ body }) => hasText(body, 8, 'soun')),
  );
  const isWhole = atoms.some(({ type }) => type === 'mdat') && atoms.at(-1)!.end <= file.size;
  return {
    ...choose(tracks.map(mp4Stream)),
    sharesLength: tracks.length > 1,
    // Nothing says how many fragments there should be.
    isWhole: isWhole && !atoms.some(({ type }) => type === 'moof'),
  };
}

// RFC 9559 §5.1.4.1.
const MATROSKA_FLAG_DEFAULT = 0x88;
const MATROSKA_CONTENT_ENCRYPTION = 0x5035;

function matroskaStream(track: Element): Stream {
  const encodings = childrenOf(childrenOf(track, ID.contentEncodings)[0], ID.contentEncoding);
  return {
    isDefault: numberIn(track, MATROSKA_FLAG_DEFAULT, 1) !== 0,
    isProtected: encodings.some((encoding) => childrenOf(encoding, MATROSKA_CONTENT_ENCRYPTION).length > 0),
    isLossy: /^A_(AAC|E?AC3|MPEG|OPUS|VORBIS)/.test(textIn(track, ID.codecId)),
  };
}

function matroskaStreams(file: ByteSource): AudioStreams {
  const outline = outlineOf(file);
  return {
    ...choose(audioTracks(file, outline).map(matroskaStream)),
    sharesLength: childrenOf(readFirst(file, outline, ID.tracks), ID.trackEntry).length > 1,
    isWhole: outline.isWhole,
  };
}

const ASF_AUDIO_MEDIA = '409e69f84d5bcf11a8fd00805f5c442b';
// In the Stream Properties object (ASF §3.3).
const ASF_FLAGS_AT = 48;
const ASF_ENCRYPTED = 0x8000;

function asfStreams(file: ByteSource): AudioStreams {
  const { stored, objects } = readHeader(file);
  const all = objects.filter(({ guid }) => guid === GUID.streamProperties).map(({ body }) => body);
  const audio = all.filter((body) => body.toString('hex', 0, 16) === ASF_AUDIO_MEDIA);
  const dataBytes = Number(file.read(stored.length + 16, 8).readBigUInt64LE(0));
  return {
    ...ONE_STREAM,
    count: Math.max(1, audio.length),
    isProtected: ((audio[0]?.readUInt16LE(ASF_FLAGS_AT) ?? 0) & ASF_ENCRYPTED) !== 0,
    sharesLength: all.length > 1,
    isWhole: stored.length + dataBytes <= file.size,
  };
}

/** The first pages of all streams come before any other page, and each is small. */
const OGG_FIRST_PAGES_BYTES = 8192;

function oggStreams(file: ByteSource): AudioStreams {
  const { start } = leadingTags(file);
  let count = 0;
  for (const page of pagesOf(file, { start, end: Math.min(file.size, start + OGG_FIRST_PAGES_BYTES) })) {
    if (!(page.flags & FIRST_PAGE)) break;
    if (codecOf(page)) count++;
  }
  return { ...ONE_STREAM, count: Math.max(1, count) };
}

const READERS: Partial<Record<Format, (file: ByteSource) => AudioStreams>> = {
  mp4: mp4Streams,
  matroska: matroskaStreams,
  asf: asfStreams,
};

/** Reads only headers. A container that cannot be walked counts as one stream, and the decoder has the last word. */
export function audioStreamsOf(file: ByteSource, format: Format): AudioStreams {
  const read = FORMATS[format].framing === 'ogg' ? oggStreams : READERS[format];
  try {
    return read ? refusingOverruns(() => read(file)) : ONE_STREAM;
  } catch (error) {
    if (error instanceof Problem) return ONE_STREAM;
    throw error;
  }
}
