import { gainFor, loudnessOf } from '../../src-shared/gain.ts';
import { clippedSpans, spansClippingAt, type Inspection, type InspectionReport } from '../../src-shared/inspection.ts';
import type { Settings } from '../../src-shared/settings.ts';

/** `offsetDb` is the user's own correction, for a file that the library knows. */
export function inspectionReport(
  path: string,
  inspection: Inspection,
  settings: Settings,
  offsetDb: number,
): InspectionReport {
  const { levels, waveform, timeline, ...figures } = inspection;
  const { gainDb, limitedByDb } = gainFor(levels, settings, offsetDb);
  return {
    path,
    ...figures,
    loudness: loudnessOf(levels, settings),
    samplePeak: levels.samplePeak,
    truePeak: levels.truePeak,
    target: settings.target,
    gain: gainDb,
    limitedBy: limitedByDb,
    clipped: clippedSpans(inspection),
    wouldClip: spansClippingAt(inspection, gainDb),
    waveform,
    timeline,
  };
}
