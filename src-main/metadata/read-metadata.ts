import { isUtf8 } from 'node:buffer';
import { parseFromTokenizer, type IAudioMetadata, type ITag } from 'music-metadata';
import { AbstractRandomAccessTokenizer, EndOfStreamError, type IRandomAccessFileInfo } from 'strtok3';
import type { Format } from '../../src-shared/formats.ts';
import { bufferSource, type ByteSource } from '../base/byte-source.ts';
import type { StreamHints } from '../base/stream-hints.ts';
import { latin1, uintLE } from '../tags/bytes.ts';
import { MAX_METADATA_BYTES } from '../tags/editor.ts';
import { audioChunkOf } from '../tags/containers/iff.ts';
import { GRANULE_AT, pagesOf } from '../tags/containers/ogg/pages.ts';
import { endBeforeTags } from '../tags/containers/outer-tags.ts';
import { spliced } from '../tags/edit/splices.ts';
import { NO_TAGS, type TrackTags } from '../library/track.ts';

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
const RIFF_HEADER_BYTES = 8;

/** music-metadata knows RF64's chunks but not its 64-bit sizes (EBU Tech 3306), so it gets a WAV file with no audio. */
function withoutAudio(file: ByteSource): ByteSource {
  const { headerStart, start, end } = audioChunkOf(file);
  const headerEnd = headerStart + RIFF_HEADER_BYTES;
  const header = Buffer.concat([latin1('RIFF'), uintLE(file.size - headerEnd - (end - start), 4)]);
  return spliced(file, [
    { offset: 0, remove: headerEnd, insert: header },
    { offset: start - 4, remove: 4 + end - start, insert: uintLE(0, 4) },
  ]);
}

/** The part of a file that music-metadata can find the tags in, where it would miss them in the whole. */
function parsablePart(file: ByteSource, format: Format): ByteSource {
  // No parser knows TAK, but the one for MP3 reads trailing tags even where no audio comes before them.
  if (format === 'tak') return bufferSource(file.read(endBeforeTags(file, 0), file.size));
  if (format === 'rf64') return withoutAudio(file);
  if (format !== 'oggflac') return file;
  // RFC 9639 §10.1: behind a preamble, the header packets of Ogg FLAC are the blocks of a FLAC file.
  const bodies: Buffer[] = [];
  for (const { bytes, headerBytes } of pagesOf(file, { start: 0, end: Math.min(file.size, MAX_METADATA_BYTES) })) {
    if (headerBytes === 0 || bytes.readBigInt64LE(GRANULE_AT) > 0) break;
    bodies.push(Buffer.from(bytes.subarray(headerBytes)));
  }
  return bufferSource(Buffer.concat(bodies).subarray(OGG_FLAC_PREAMBLE_BYTES));
}

/** music-metadata takes a WAV file's INFO texts for Latin-1, but ffmpeg and most editors of today write UTF-8. */
function mendInfoTexts({ native, common }: IAudioMetadata): void {
  for (const tag of native.exif ?? []) {
    const misread = tag.value;
    if (typeof misread !== 'string' || /[\u0100-\uffff]/.test(misread) || !isUtf8(latin1(misread))) continue;
    const mended = (tag.value = latin1(misread).toString());
    for (const name of ['title', 'artist', 'album'] as const) if (common[name] === misread) common[name] = mended;
  }
}

export async function parseMetadata(file: ByteSource, format: Format, withCovers: boolean): Promise<IAudioMetadata> {
  const tokenizer = new SourceTokenizer(parsablePart(file, format), MIME_TYPES[format]);
  const metadata = await parseFromTokenizer(tokenizer, { skipCovers: !withCovers, mkvUseIndex: true });
  mendInfoTexts(metadata);
  return metadata;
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
  // Without a Xing header, music-metadata works the length out from the file's size.
  const isGuess = MIME_TYPES[format] === 'audio/mpeg' && duration === numberOfSamples / sampleRate;
  // Ogg states no length up front, and that of RF64 is not in the part that was parsed.
  const isUnstated = MIME_TYPES[format] === 'audio/ogg' || format === 'oggflac' || format === 'rf64';
  return isGuess || isUnstated || !duration || !Number.isFinite(duration) ? null : duration;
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
    bitsPerSample: count(metadata?.format.bitsPerSample),
    sampleRate: count(metadata?.format.sampleRate),
    channels: count(metadata?.format.numberOfChannels),
    declaredSeconds: metadata && declaredSeconds(metadata, format),
  };
  if (!metadata) return { hints, tags: format === 'other' ? NO_TAGS : await tagsFromTagLib(file) };
  return { hints, tags: tagsOf(metadata) };
}
