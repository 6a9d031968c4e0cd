import { isUtf8 } from 'node:buffer';
import { parseFromTokenizer, type IAudioMetadata } from 'music-metadata';
import { AbstractRandomAccessTokenizer, EndOfStreamError, type IRandomAccessFileInfo } from 'strtok3';
import { type Format, FORMATS } from '../../src-shared/formats.ts';
import { bufferSource, type ByteSource } from '../base/byte-source.ts';
import { hasText, latin1, NO_BYTES, uintLE } from '../tags/bytes.ts';
import { MAX_METADATA_BYTES } from '../tags/editor.ts';
import { audioChunkOf } from '../tags/containers/iff/container.ts';
import { endsAudio, granuleOf, pagesOf } from '../tags/containers/ogg/pages.ts';
import { endBeforeTags, outerTags } from '../tags/containers/outer-tags.ts';
import { parserFor } from '../tags/registry.ts';
import { spliced } from '../tags/edit/splices.ts';
import { withoutPadding } from './without-padding.ts';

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
const WAVPACK_HEADER_BYTES = 32;
const WAVPACK_INDEX_AT = 16;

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

function without(file: ByteSource, start: number, end: number): ByteSource {
  return start < end ? spliced(file, [{ offset: start, remove: end - start, insert: NO_BYTES }]) : file;
}

/** music-metadata would read a dozen pages of audio, which may be a dozen seconds. */
function withFirstAudioPage(file: ByteSource): ByteSource {
  const last = pagesOf(file, { start: 0, end: file.size }).find((page) => page.headerBytes === 0 || endsAudio(page));
  return last && last.headerBytes > 0 ? without(file, last.offset + last.bytes.length, file.size) : file;
}

/** music-metadata would walk all the blocks of a WavPack file, and needs only those of the first samples. */
function withFirstBlocks(file: ByteSource): ByteSource {
  const { start, end } = outerTags(file);
  for (let offset = start; ;) {
    const header = file.read(offset, WAVPACK_HEADER_BYTES);
    if (header.length < WAVPACK_HEADER_BYTES || !hasText(header, 0, 'wvpk')) return file;
    if (offset > start && header.readUInt32LE(WAVPACK_INDEX_AT) > 0) return without(file, offset, end);
    offset += RIFF_HEADER_BYTES + header.readUInt32LE(4);
  }
}

/** The part of a file that music-metadata is to see, where it would miss the tags in the whole or read its audio. */
function parsablePart(file: ByteSource, format: Format): ByteSource {
  // No parser knows TAK, but the one for MP3 reads trailing tags even where no audio comes before them.
  if (format === 'tak') return bufferSource(file.read(endBeforeTags(file, 0), file.size));
  if (format === 'rf64') return withoutAudio(file);
  if (format === 'wavpack') return withFirstBlocks(file);
  if (format !== 'oggflac') return FORMATS[format].framing === 'ogg' ? withFirstAudioPage(file) : file;
  // RFC 9639 §10.1: behind a preamble, the header packets of Ogg FLAC are the blocks of a FLAC file.
  const bodies: Buffer[] = [];
  for (const page of pagesOf(file, { start: 0, end: Math.min(file.size, MAX_METADATA_BYTES) })) {
    if (page.headerBytes === 0 || granuleOf(page) > 0) break;
    bodies.push(Buffer.from(page.bytes.subarray(page.headerBytes)));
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
  const tokenizer = new SourceTokenizer(parsablePart(withoutPadding(file, format), format), parserFor(format));
  const metadata = await parseFromTokenizer(tokenizer, { skipCovers: !withCovers, mkvUseIndex: true });
  mendInfoTexts(metadata);
  return metadata;
}
