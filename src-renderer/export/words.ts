import type { ExportedFile, ExportResult } from '../../src-shared/commands/export.ts';
import type { ExportChoices, ExportFormat } from '../../src-shared/export-values.ts';
import { amountText, counted, countText, decimal, gainText } from '../text/numbers.ts';
import { baseName } from '../text/paths.ts';

export const FORMAT_HINTS: Record<ExportFormat, string> = {
  flac: 'Loses nothing, in about half the space of WAV.',
  wav: 'Loses nothing and plays on the simplest players, but is large.',
  mp3: 'Small, and plays everywhere. The safe choice for a car.',
  opus: 'The smallest for its quality. For phones and computers.',
  aac: 'Small. For Apple devices and most newer cars.',
};

export const QUALITY_NAMES: Record<ExportChoices['quality'], string> = {
  small: 'Smaller',
  standard: 'Standard',
  best: 'Best',
};
export const QUALITY_HINTS: Record<ExportChoices['quality'], string> = {
  small: 'About 1 MB a minute. Fine for the road.',
  standard: 'About 1.5 MB a minute. Hard to tell from the original.',
  best: 'About 2 MB a minute.',
};

export const GAIN_NAMES: Record<ExportChoices['gain'], string> = {
  track: 'Each track',
  album: 'Each album',
  none: 'As it is',
};

export function gainHint(gain: ExportChoices['gain'], target: string): string {
  if (gain === 'none') return 'The copies are as loud as the originals.';
  return gain === 'track'
    ? `Every track comes out at ${target}. Best for shuffling.`
    : `Every album comes out at ${target}, and its quiet songs stay quiet.`;
}

export function exportSummary({ counts, cancelled, out }: ExportResult): string {
  const { written, skipped, failed } = counts;
  if (written + skipped + failed === 0) return 'There was nothing to export.';
  return [
    cancelled && 'Stopped early.',
    written > 0 ? `Exported ${counted(written, 'track')} to “${baseName(out)}”.` : 'Nothing was exported.',
    skipped > 0 && `${countText(skipped)} skipped.`,
    failed > 0 && `${countText(failed)} failed.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function limitingSummary({ counts, limited }: ExportResult): string {
  if (limited.files === 0) return counts.written > 0 ? 'No track needed limiting.' : '';
  return `${counted(limited.files, 'track')} had to be limited, by ${amountText(limited.mostDb)} at most.`;
}

/** What became of one file, in a few sentences. */
export function fileRemark({
  reason,
  gain,
  limitedBy,
  limitedPercent,
  clippedSamples,
  notes = [],
}: ExportedFile): string {
  const limiting = (db: number): string =>
    limitedPercent
      ? `Peaks limited by up to ${amountText(db)}, for ${decimal(Math.max(0.1, limitedPercent))}% of the time.`
      : `Limited by ${amountText(db)} so that it does not clip.`;
  const remarks = [
    gain !== undefined && `Gain ${gainText(gain)}.`,
    limitedBy && limiting(limitedBy),
    clippedSamples && `${counted(clippedSamples, 'sample')} clipped.`,
  ];
  return reason ?? [...remarks, ...notes].filter(Boolean).join(' ');
}
