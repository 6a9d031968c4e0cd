import type { GainField } from '../../../../src-shared/gain-tags.ts';
import type { ByteSource } from '../../../base/byte-source.ts';
import { type Container, editorOf, fieldsOf } from '../../edit/holder.ts';
import type { Update } from '../../edit/tag-list.ts';
import type { Baker, GainEditor } from '../../editor.ts';
import { refusal, refusingOverruns } from '../../refusals.ts';
import { allows, type FrameFinder, leewayOf, mayHaveLostSound, shiftAac } from './global-gain.ts';

/** One step of `global_gain` scales the samples by the fourth root of two, as in MP3. */
const AAC_STEP_DB = 5 * Math.log10(2);

/** The steps that were baked into the two channels of a pair. */
export interface BakedSteps {
  left: number;
  right: number;
}

/** A container of AAC: where its frames are, and how it records a bake. */
export interface AacCarrier {
  container: Container;
  findFrames: FrameFinder;
  recorded(file: ByteSource, fields: GainField[]): BakedSteps;
  /** The records of a file that had these fields and now holds `total` steps. */
  recordsFor(fields: GainField[], total: number): Update['records'];
}

function fieldsIn(file: ByteSource, { container }: AacCarrier): GainField[] {
  return refusingOverruns(() => fieldsOf(container.holders(file)));
}

/** Refuses a file whose audio would not come back if the recorded steps were taken out. */
function reversibleSteps(file: ByteSource, carrier: AacCarrier): number {
  const { left, right } = refusingOverruns(() => carrier.recorded(file, fieldsIn(file, carrier)));
  if (left !== right) {
    throw refusal('Another program changed the two channels by different amounts. Undo that with aacgain or mp3rgain.');
  }
  if (left === 0) return 0;
  const leeway = leewayOf(file, carrier.findFrames);
  if (!allows(leeway, -left) || mayHaveLostSound(leeway, -left)) {
    throw refusal('An earlier bake reached the limit of AAC, or its record is wrong, so the audio cannot be restored.');
  }
  return left;
}

function withAacRecords(carrier: AacCarrier): Container {
  return {
    ...carrier.container,
    records(file, { steps }) {
      if (steps === 0) return undefined;
      const fields = fieldsIn(file, carrier);
      return carrier.recordsFor(fields, carrier.recorded(file, fields).left + steps);
    },
  };
}

function aacBaker(carrier: AacCarrier): Baker {
  return {
    stepDb: AAC_STEP_DB,
    bakedSteps: (file) => reversibleSteps(file, carrier),
    recordedSteps(file, fields) {
      const { left, right } = carrier.recorded(file, fields);
      return (left + right) / 2;
    },
    shift: (file, steps) => shiftAac(file, carrier.findFrames, steps),
  };
}

export function aacEditor(carrier: AacCarrier): GainEditor {
  return { ...editorOf(withAacRecords(carrier)), baker: aacBaker(carrier) };
}
