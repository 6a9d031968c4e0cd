import type { Timeline } from '../../../src-shared/inspection.ts';
import type { MeterStep } from '../meter.ts';
import { Columns } from './columns.ts';

function higher(a: number | null, b: number | null): number | null {
  return a === null || b === null ? (a ?? b) : Math.max(a, b);
}

/** Loudness, true peak and clipping over time, in steps of one window of the sound meter. */
export class TimelineRecorder {
  readonly #steps = new Columns<MeterStep>((a, b) => ({
    momentary: higher(a.momentary, b.momentary),
    shortTerm: higher(a.shortTerm, b.shortTerm),
    truePeak: Math.max(a.truePeak, b.truePeak),
  }));
  readonly #clippedRuns = new Columns<number>((a, b) => a + b);
  /** Steps that the loudness meter has yet to report: it reports a frame late, and never an unfinished step. */
  #stepsOwed = 0;
  #highestTruePeak = 0;

  addWindow(clippedRuns: number): void {
    this.#clippedRuns.add(clippedRuns);
    this.#stepsOwed++;
  }

  addStep(step: MeterStep): void {
    this.#steps.add(step);
    this.#highestTruePeak = Math.max(this.#highestTruePeak, step.truePeak);
    this.#stepsOwed--;
  }

  /** `loudnessShiftDb` is for mono that counts as two channels. */
  finish(end: { windowSeconds: number; truePeak: number; lastWindowPeak: number; loudnessShiftDb: number }): Timeline {
    if (this.#stepsOwed > 0) this.addStep({ momentary: null, shortTerm: null, truePeak: end.lastWindowPeak });
    const { values, itemsPerColumn } = this.#steps;
    // A peak of the whole stream that no step has seen lies at its very end.
    if (end.truePeak > this.#highestTruePeak) values.at(-1)!.truePeak = end.truePeak;
    const shifted = (level: number | null): number | null => (level === null ? null : level + end.loudnessShiftDb);
    return {
      columnSeconds: itemsPerColumn * end.windowSeconds,
      momentary: values.map((step) => shifted(step.momentary)),
      shortTerm: values.map((step) => shifted(step.shortTerm)),
      truePeak: values.map((step) => step.truePeak),
      clippedRuns: this.#clippedRuns.values,
    };
  }
}
