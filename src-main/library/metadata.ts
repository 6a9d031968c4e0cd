import { parseFromTokenizer, type IAudioMetadata, type ITag } from 'music-metadata';
import { AbstractRandomAccessTokenizer, EndOfStreamError, type IRandomAccessFileInfo } from 'strtok3';
import type { Format } from '../../src-shared/formats.ts';
import { bufferSource, type ByteSource } from '../base/byte-source.ts';
import type { StreamHints } from '../base/stream-hints.ts';
import { MAX_METADATA_BYTES } from '../tags/editor.ts';
import { GRANULE_AT, pagesOf } from '../tags/ogg/pages.ts';
import { endBeforeTags } from '../tags/outer-tags.ts';
import { NO_TAGS, type TrackTags } from './track.ts';

/** Tells music-metadata which parser to use, since it would go by the file's name. */
const MIME_TYPES: Record<Format, string | undefined> = {
  mp3: 'audio/mpeg',
  mp2: 'audio/mpeg',
  adts: 'audio/mpeg',
  flac: 'audio/flac',
  vorbis: 'audio/ogg',
  opus: 'audio/ogg',
  speex: 'audio/ogg',
  oggflac: 'audio/flac',
  mp4: 'audio/mp4',
  wav: 'audio/wav',
  rf64: 'audio/wav',
  aiff: 'audio/aiff',
  dsf: 'audio/dsf',
  wavpack: 'audio/wavpack',
  ape: 'audio/ape',
  tak: 'audio/mpeg',
  tta: undefined,
  musepack: 'audio/musepack',
  asf: 'audio/ms-wma',
  matroska: 'audio/matroska',
  other: undefined,
};

/** Reads without a trip through the thread pool for each header, which makes parsing several times as fast. */
class SourceTokenizer extends AbstractRandomAccessTokenizer {
  readonly fileInfo: IRandomAccessFileInfo;
  readonly #file: ByteSource;

  constructor(file: ByteSource, mimeType: string | undefined) {
    super();
    this.#file = file;
    this.fileInfo = { size: file.size, mimeType };
  }

  protected readAt(target: Uint8Array, at: { position: number; length: number; mayBeLess?: boolean }): Promise<number> {
    const bytes = this.#file.read(at.position, at.length);
    if (bytes.length < at.length && !at.mayBeLess) return Promise.reject(new EndOfStreamError());
    target.set(bytes);
    return Promise.resolve(bytes.length);
  }
}

const OGG_FLAC_PREAMBLE_BYTES = 9;

/** The part of a file that music-metadata can find the tags in, where it would miss them in the whole. */
function parsablePart(file: ByteSource, format: Format): ByteSource {
  // No parser knows TAK, but the one for MP3 reads trailing tags even where no audio comes before them.
  if (format === 'tak') return bufferSource(file.read(endBeforeTags(file, 0), file.size));
  if (format !== 'oggflac') return file;
  // RFC 9639 §10.1: behind a preamble, the header packets of Ogg FLAC are the blocks of a FLAC file.
  const bodies: Buffer[] = [];
  for (const { bytes, headerBytes } of pagesOf(file, { start: 0, end: Math.min(file.size, MAX_METADATA_BYTES) })) {
    if (headerBytes === 0 || bytes.readBigInt64LE(GRANULE_AT) > 0) break;
    bodies.push(Buffer.from(bytes.subarray(headerBytes)));
  }
  return bufferSource(Buffer.concat(bodies).subarray(OGG_FLAC_PREAMBLE_BYTES));
}

export async function parseMetadata(file: ByteSource, format: Format, withCovers: boolean): Promise<IAudioMetadata> {
  const tokenizer = new SourceTokenizer(parsablePart(file, format), MIME_TYPES[format]);
  return parseFromTokenizer(tokenizer, { skipCovers: !withCovers, mkvUseIndex: true });
}

/** A tag can hold megabytes, but the index needs no more than a list can show. */
const MAX_TEXT_LENGTH = 500;

function text(value: string | undefined): string | null {
  return value?.replaceAll('\0', ' ').trim().slice(0, MAX_TEXT_LENGTH).toWellFormed() || null;
}

function count(value: number | null | undefined): number | null {
  return typeof value === 'number' && Number.isSafeInteger(value) && value > 0 ? value : null;
}

function declaredSeconds({ format: stream }: IAudioMetadata, format: Format): number | null {
  const { duration, numberOfSamples = 0, sampleRate = 1 } = stream;
  // Without a Xing header, music-metadata works the length out from the file's size. Ogg states none up front.
  const isGuess = MIME_TYPES[format] === 'audio/mpeg' && duration === numberOfSamples / sampleRate;
  return isGuess ||
    format === 'oggflac' ||
    MIME_TYPES[format] === 'audio/ogg' ||
    !duration ||
    !Number.isFinite(duration)
    ? null
    : duration;
}

function tagsOf({ common, native }: IAudioMetadata): TrackTags {
  const joined = (tags: ITag[] | undefined, name: RegExp): string | undefined =>
    tags?.flatMap(({ id, value }) => (name.test(id) && typeof value === 'string' ? value : [])).join('/') || undefined;
  // music-metadata cuts these at each slash, which leaves AC of AC/DC.
  const olderId3 = native['ID3v2.3'] ?? native['ID3v2.2'];
  return {
    title: text(common.title),
    artist: text(joined(olderId3, /^TPE?1$/) ?? common.artist),
    // ffmpeg does not put an album's names at Matroska's album level.
    albumTitle: text(common.album ?? joined(native.matroska, /:ALBUM$/)),
    albumArtist: text(joined(olderId3, /^TPE?2$/) ?? common.albumartist ?? joined(native.matroska, /:ALBUM_ARTIST$/)),
    year: count(common.year),
    trackNumber: count(common.track.no),
    discNumber: count(common.disk.no),
  };
}

/** TagLib's WebAssembly build copies the whole file into memory, several times over. */
const MAX_TAGLIB_BYTES = 64 * 1024 * 1024;

async function tagsFromTagLib(file: ByteSource): Promise<TrackTags> {
  if (file.size > MAX_TAGLIB_BYTES) return NO_TAGS;
  try {
    const { readTags } = await import('taglib-wasm/simple');
    const tags = await readTags(new Uint8Array(file.read(0, file.size)));
    return {
      title: text(tags.title?.[0]),
      artist: text(tags.artist?.[0]),
      albumTitle: text(tags.album?.[0]),
      albumArtist: text(tags.albumArtist?.[0]),
      year: count(tags.year),
      trackNumber: count(tags.track),
      discNumber: count(tags.discNumber),
    };
  } catch {
    return NO_TAGS;
  }
}

/** Never throws: whether a file is audio is for the decoder to say. */
export async function readMetadata(file: ByteSource, format: Format): Promise<{ tags: TrackTags; hints: StreamHints }> {
  const metadata = await parseMetadata(file, format, false).catch(() => null);
  const hints: StreamHints = {
    format,
    lossless: metadata?.format.lossless ?? null,
    bitsPerSample: count(metadata?.format.bitsPerSample),
    sampleRate: count(metadata?.format.sampleRate),
    channels: count(metadata?.format.numberOfChannels),
    declaredSeconds: metadata && declaredSeconds(metadata, format),
  };
  if (!metadata) return { hints, tags: format === 'other' ? NO_TAGS : await tagsFromTagLib(file) };
  return { hints, tags: tagsOf(metadata) };
}
