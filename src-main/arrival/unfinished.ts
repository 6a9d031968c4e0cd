import type { Stats } from 'node:fs';
import type { Format } from '../../src-shared/formats.ts';
import type { ByteSource } from '../base/byte-source.ts';
import type { Flaw } from './check.ts';
import { flawOf } from './flaws.ts';
import { isOpenForWriting } from './writers.ts';

/** A download can pause for weeks. A file that has lain damaged for longer is not going to be completed. */
const RECENT_MS = 30 * 24 * 60 * 60 * 1000;

export const OPEN_FOR_WRITING = 'Another program has the file open for writing, so it may still be arriving.';

const REASONS: Record<Flaw, string> = {
  cut: 'The file is cut short and was modified in the last 30 days, so it may still be arriving.',
  holes: 'The file has holes and was modified in the last 30 days, so it may still be arriving.',
};

/** Whether the file was modified in the last 30 days. A time in the future counts, since clocks disagree. */
export function isRecent({ mtimeMs }: Pick<Stats, 'mtimeMs'>, nowMs = Date.now()): boolean {
  return nowMs - mtimeMs < RECENT_MS;
}

/** The part of `whyUnfinished` that the file's bytes decide. It holds while the stamp does and the file `isRecent`. */
export function whyIncomplete(file: ByteSource, format: Format, stats: Stats): string | null {
  // Windows and some shares count no blocks at all.
  const isSparse = stats.blocks > 0 && stats.blocks * 512 < stats.size;
  const flaw = isRecent(stats) ? flawOf(file, format, isSparse) : null;
  return flaw && REASONS[flaw];
}

/** A sentence that says why the file may still be arriving, or null. Nothing is decoded. */
export function whyUnfinished(path: string, file: ByteSource, format: Format, stats: Stats): string | null {
  return isOpenForWriting(path, stats) ? OPEN_FOR_WRITING : whyIncomplete(file, format, stats);
}
