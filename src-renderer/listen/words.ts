import { roundTo } from '../../src-shared/decibels.ts';
import { amountText } from '../text/numbers.ts';
import { gainInWords } from '../library/status.ts';
import type { Player } from './player.svelte.ts';

/** A smaller difference between two recordings passes unnoticed. */
const NOTICEABLE_LU = 2;

function turnedText(gainDb: number): string {
  const shownDb = roundTo(gainDb, 1);
  return gainInWords(shownDb) + (shownDb === 0 ? '' : ` ${amountText(Math.abs(shownDb))}`);
}

export function hearingText({ mode, sound }: Player): string {
  if (mode === 'original' || !sound) return 'As recorded';
  return turnedText(sound.gainDb) + (sound.effects ? ', with effects' : '');
}

function recordedText(aboveTargetLu: number): string {
  if (Math.abs(aboveTargetLu) < NOTICEABLE_LU) return 'This one is close to your target.';
  return `This one is ${amountText(Math.abs(aboveTargetLu))} ${aboveTargetLu > 0 ? 'louder' : 'quieter'} than your target.`;
}

/** What a newcomer is hearing at each step of a shuffle sample. */
export function sampleWords(player: Player, target: number): { stage: string; text: string } {
  if (player.isFinished) {
    return { stage: 'That is levelling', text: 'The same music, with no need to reach for the volume.' };
  }
  if (player.mode === 'original') {
    const recorded = recordedText((player.track?.audio?.loudness ?? target) - target);
    return { stage: 'Before', text: `Your music as recorded, each piece at a volume of its own. ${recorded}` };
  }
  const turned = turnedText(player.sound?.gainDb ?? 0).replace(/^\w/, (letter) => letter.toLowerCase());
  return { stage: 'After', text: `The same passages, brought to one loudness. This one is ${turned}.` };
}
