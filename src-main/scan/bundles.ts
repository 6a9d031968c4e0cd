import type { PendingFile } from './pending-file.ts';

/** A longer file takes far longer to decode than ffmpeg takes to start. */
const SHORT_SECONDS = 45;
/** Less than a song, so a pause or a more urgent scan waits no longer for a bundle than for one file. */
const BUNDLE_SECONDS = 90;
/** Each has three threads in ffmpeg 7, and its path on a command line that Windows limits to 32,767 characters. */
const BUNDLE_FILES = 24;
/** 128 kbit/s, for a file whose length is not known yet. */
const ASSUMED_BYTES_PER_SECOND = 16_000;

type Sized = Pick<PendingFile, 'size' | 'listed'>;

function secondsOf({ size, listed }: Sized): number {
  return listed?.hints.declaredSeconds ?? size / ASSUMED_BYTES_PER_SECOND;
}

/** Keeps the order. Short files that follow each other go into one bundle, and any other file is a bundle of its own. */
export function* bundlesOf<File extends Sized>(files: File[], lanes: number): Generator<File[]> {
  for (let next = 0; next < files.length;) {
    // Bundles shrink towards the end, so that every lane has work until then.
    const mostFiles = Math.min(BUNDLE_FILES, Math.ceil((files.length - next) / lanes));
    const bundle = [files[next++]!];
    let seconds = secondsOf(bundle[0]!);
    const isShort = seconds <= SHORT_SECONDS;
    while (isShort && bundle.length < mostFiles) {
      const more = secondsOf(files[next]!);
      if (more > SHORT_SECONDS || seconds + more > BUNDLE_SECONDS) break;
      seconds += more;
      bundle.push(files[next++]!);
    }
    yield bundle;
  }
}
