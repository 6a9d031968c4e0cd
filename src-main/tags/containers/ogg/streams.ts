import type { ByteSource } from '../../../base/byte-source.ts';
import type { Span } from '../../bytes.ts';
import { checkItemCount, damage } from '../../refusals.ts';
import { beginsTheora, type Codec, codecOf, FIRST_PAGE, isRun, pagesAndRunsOf } from './pages.ts';

/** A logical stream whose second packet holds Vorbis comments. */
export interface CommentedStream {
  codec: Codec | 'theora';
  serial: number;
  /** The offset of its first page. */
  start: number;
  /** Its link of the chain, and its position among that link's streams. Both count from 1. */
  link: number;
  position: number;
  /** It is the first audio stream of its link, which is the one that players choose. */
  isPlayed: boolean;
}

/** The stream that holds the file's own tags. */
export function mainStream(streams: Iterable<CommentedStream>): CommentedStream {
  for (const stream of streams) if (stream.isPlayed) return stream;
  throw damage('it has no Ogg audio stream');
}

/** The streams of every link, in the file's order. */
export function* commentedStreams(file: ByteSource, span: Span): Generator<CommentedStream> {
  let [link, position, count] = [0, 0, 0];
  let hasAudio = false;
  for (const page of pagesAndRunsOf(file, span)) {
    if (isRun(page) || !(page.flags & FIRST_PAGE)) {
      position = 0;
      continue;
    }
    if (position++ === 0) [link, hasAudio] = [link + 1, false];
    checkItemCount(++count);
    const audio = codecOf(page);
    const codec = audio ?? (beginsTheora(page) ? 'theora' : undefined);
    const isPlayed: boolean = audio !== undefined && !hasAudio;
    if (codec) yield { codec, serial: page.serial, start: page.offset, link, position, isPlayed };
    hasAudio ||= isPlayed;
  }
}
