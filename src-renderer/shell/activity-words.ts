import type { Activity } from '../../src-shared/events.ts';
import { counted, countText } from '../text/numbers.ts';

const WRITING = {
  scan: 'Measuring',
  apply: 'Levelling',
  bake: 'Baking',
  unbake: 'Unbaking',
  clear: 'Clearing',
  undo: 'Undoing',
  export: 'Exporting',
};

/** The scan of an opened album lasts seconds, and the album's own page says that it is being measured. */
export function hasCard({ purpose }: Activity): boolean {
  return purpose !== 'wanted';
}

/** A job keeps the name of what the user asked for through all its phases, so that two cards can be told apart. */
export function activityTitle({ kind, purpose, phase, dryRun }: Activity): string {
  if (dryRun) return 'Only looking';
  if (kind === 'scan' && phase === 'finding') return 'Finding music';
  return WRITING[purpose === 'bake' || purpose === 'unbake' ? purpose : kind];
}

/** While files are being found, `total` is still growing, and `done` counts only the new ones that have been listed. */
export function progressText({ kind, phase, done, total, failed }: Activity): string {
  const share = `${countText(done)} of ${countText(total)}`;
  if (phase === 'finding') return done > 0 ? `${share} listed` : `${counted(total, 'file')} found`;
  const verb = phase === 'measuring' && kind !== 'scan' ? ' measured' : '';
  return `${share}${verb}${failed > 0 ? `, ${countText(failed)} failed` : ''}`;
}

/** A scan stands back while a command measures, or a folder that was added later. Its count stands still meanwhile. */
export function isStandingBack({ id, kind, phase }: Activity, all: Activity[]): boolean {
  const goesFirst = (other: Activity): boolean => other.kind !== 'scan' || (other.id > id && !other.automatic);
  const isOutranked = all.some((other) => other.phase === 'measuring' && goesFirst(other));
  return kind === 'scan' && phase === 'measuring' && isOutranked;
}
