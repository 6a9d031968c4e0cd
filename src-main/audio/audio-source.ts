import { type Format, FORMATS } from '../../src-shared/formats.ts';
import { Problem } from '../../src-shared/problem.ts';
import type { ByteSource } from '../base/byte-source.ts';
import type { StreamHints } from '../base/stream-hints.ts';
import { linksOf } from '../tags/containers/ogg/links.ts';
import { endBeforeTags, leadingTags } from '../tags/containers/outer-tags.ts';
import { type AudioStreams, audioStreamsOf } from './audio-streams.ts';
import type { AudioInput } from './decode-arguments.ts';
import type { ByteRange } from './ffmpeg-input.ts';
import { isFreeFormat } from './file-faults.ts';
import { findPlainLayout, type PlainLayout } from './plain-layout.ts';

/** Where a file's audio lies and how to decode it. Scan, inspect, preview and export all start from this. */
export interface AudioSource {
  path: string;
  format: Format;
  /** Uncompressed samples, which need no decoder. */
  plain: PlainLayout | null;
  /** What ffmpeg decodes if there are no plain samples: one part after another, as one stream. */
  parts: AudioInput[];
  streams: AudioStreams;
  /** A break in the container that ffmpeg would pass over in silence. */
  damage: string | null;
}

type Ranges = { ranges: ByteRange[]; damage: string | null };

/** ffmpeg drops or garbles a link of an Ogg chain that differs from the first, so each link is decoded on its own. */
function oggRanges(file: ByteSource, start: number): Ranges {
  const links = linksOf(file, { start, end: endBeforeTags(file, start) });
  // A recording of a radio stream may end within the headers of the next song.
  const playable = links.filter((link) => link.hasAudio);
  const ranges = playable.length > 0 ? playable : [links[0] ?? { start: 0, end: file.size }];
  if (links.some((link) => link.hasGap)) return { ranges, damage: 'Part of the audio is missing or garbled.' };
  return { ranges, damage: links.some((link) => link.isCutShort) ? 'The file is cut short.' : null };
}

function rangesOf(file: ByteSource, format: Format): Ranges {
  const { start } = leadingTags(file);
  if (file.read(start, 4).toString('latin1') === 'OggS') return oggRanges(file, start);
  // ffmpeg is not shown the tags behind bare frames: it would complain of them, and find false frames in a cover.
  const end = FORMATS[format].framing === 'frames' ? endBeforeTags(file, 1) : file.size;
  // Nor is it shown the tags in front. Some demuxers cannot look behind them, and the others are slow over a large one.
  const skipsTags = format !== 'other' && start < end && file.read(0, 3).toString('latin1') === 'ID3';
  return { ranges: [{ start: skipsTags ? start : 0, end }], damage: null };
}

function checkIsDecodable(file: ByteSource, format: Format, streams: AudioStreams): void {
  if (file.size === 0) throw new Problem('failed', 'The file is empty.');
  // ffmpeg would try these, and what it makes of them is noise.
  if (streams.isProtected) throw new Problem('failed', 'The file is copy-protected, so its audio cannot be decoded.');
  if (isFreeFormat(file, format)) {
    const { name } = FORMATS[format];
    throw new Problem('failed', `This is a free-format ${name}, whose nonstandard bit rate ffmpeg cannot decode.`);
  }
}

/** Starts no process. Throws a `Problem` for audio that the headers show to be beyond decoding. */
export function findAudio(path: string, file: ByteSource, format: Format): AudioSource {
  const streams = audioStreamsOf(file, format);
  checkIsDecodable(file, format, streams);
  const { ranges, damage } = rangesOf(file, format);
  const parts = ranges.map(({ start, end }) => ({
    path,
    demuxer: FORMATS[format].demuxer ?? undefined,
    stream: streams.chosen,
    range: end - start < file.size ? { start, end } : undefined,
  }));
  return { path, format, plain: findPlainLayout(file), parts, streams, damage };
}

/** The length of a whole container says nothing of one among its several streams. */
export function hintsOfStream({ isWhole, sharesLength }: AudioStreams, hints: StreamHints): StreamHints {
  return isWhole && sharesLength ? { ...hints, declaredSeconds: null } : hints;
}

/** Only a lossless codec keeps a bitstream intact. */
export function mayHideBitstream({ format, streams }: Pick<AudioSource, 'format' | 'streams'>): boolean {
  return FORMATS[format].coding !== 'lossy' && !streams.isLossy;
}
