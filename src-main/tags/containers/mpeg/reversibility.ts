import type { ByteSource } from '../../../base/byte-source.ts';
import { refusal } from '../../refusals.ts';
import { globalGainRange, MAX_GLOBAL_GAIN, soundingGainRange } from './global-gain.ts';
import type { UndoRecord } from './mp3gain-records.ts';

/** Even the largest coded value decodes to less than 2^-24 of full scale at this `global_gain` or below. */
const INAUDIBLE_GAIN = 44;

/** mp3gain holds a `global_gain` at 0 or 255 when a change would take it further, which loses the value. */
function isSaturated(file: ByteSource, undoSteps: number): boolean {
  const { min, max } = soundingGainRange(file);
  if (max === 0 || (undoSteps < 0 && max === MAX_GLOBAL_GAIN)) return true;
  // A value that reached 0 was at most `undoSteps` before. Encoders also write 0 themselves, for near silence.
  return min === 0 && undoSteps > INAUDIBLE_GAIN;
}

/** Refuses a file whose audio would not come back if the steps of mp3gain's record were added to it. */
export function checkReversible(file: ByteSource, { left, right, wrap }: UndoRecord): void {
  if (left !== right) {
    throw refusal('mp3gain changed the two channels by different amounts. Undo that with mp3gain first.');
  }
  if (left === 0) return;
  const { minAudible, max } = globalGainRange(file);
  const leavesRange = max > 0 && (minAudible + left < 1 || max + left > MAX_GLOBAL_GAIN);
  const isLost = isSaturated(file, left);
  if (wrap.toUpperCase() === 'W' && (leavesRange || isLost)) {
    throw refusal('mp3gain let the level wrap around its limit, so Evengain cannot restore the audio. Try mp3gain -u.');
  }
  if (isLost) throw refusal('mp3gain drove the level to the limit of MP3, so the audio cannot be restored.');
  if (leavesRange) throw refusal("mp3gain's undo record does not fit the audio, so the audio cannot be restored.");
}
