import { toDb } from '../../src-shared/decibels.ts';
import type { Gain } from '../../src-shared/gain.ts';
import type { Inspection, Span } from '../../src-shared/inspection.ts';
import { amountText, clockText, counted, gainText } from '../text/numbers.ts';

/** A record with more clipped runs a minute than this was mastered that way on purpose. */
const STRAY_RUNS_PER_MINUTE = 10;

export interface Finding {
  title: string;
  text: string;
  isBad: boolean;
}

export function loudnessFinding(loudness: number | null, target: number, { gainDb, limitedByDb }: Gain): Finding {
  if (loudness === null) {
    return {
      title: 'No loudness',
      text: 'It is silent or too short to measure, so it is left as it is.',
      isBad: false,
    };
  }
  const aboveLu = loudness - target;
  const title =
    Math.abs(aboveLu) < 0.5
      ? 'Right at your target'
      : `${amountText(Math.abs(aboveLu))} ${aboveLu > 0 ? 'louder' : 'quieter'} than your target`;
  const heldBack =
    limitedByDb > 0 ? ` That is ${amountText(limitedByDb)} less than it needs, to keep it from clipping.` : '';
  return { title, text: `It gets a gain of ${gainText(gainDb)}.${heldBack}`, isBad: false };
}

function where(spans: Span[]): string {
  const first = clockText(Math.floor(spans[0]?.fromSeconds ?? 0));
  return spans.length === 1 ? `from ${first}` : `in ${counted(spans.length, 'place')}, first at ${first}`;
}

export function clippedFinding({ channels, duration }: Inspection, spans: Span[]): Finding {
  const runs = channels.reduce((sum, { clippedRuns }) => sum + clippedRuns, 0);
  if (runs === 0) return { title: 'A clean recording', text: 'No peak is cut off in the file itself.', isBad: false };
  const cut = `${counted(runs, 'peak')} ${runs === 1 ? 'is' : 'are'} cut off, ${where(spans)}.`;
  return runs <= STRAY_RUNS_PER_MINUTE * Math.max(1, duration / 60)
    ? { title: 'A few clipped peaks', text: `${cut} So few are seldom heard.`, isBad: false }
    : { title: 'Already clipped', text: `${cut} It was made that loud.`, isBad: true };
}

export function wouldClipFinding({ levels }: Inspection, gainDb: number, spans: Span[]): Finding {
  const overDb = toDb(levels.truePeak) + gainDb;
  if (spans.length > 0) {
    const text = `At this gain it passes full scale ${where(spans)}. Clip protection in Settings can prevent that.`;
    return { title: `Would clip by ${amountText(overDb)}`, text, isBad: true };
  }
  const room = Number.isFinite(overDb) ? `stays ${amountText(-overDb)} under full scale` : 'is silence';
  return { title: 'Safe at this gain', text: `Its highest peak ${room}.`, isBad: false };
}
