import type { ByteSource } from '../../../base/byte-source.ts';
import { ID3_STREAM } from '../bare-streams.ts';
import { without } from '../../bytes.ts';
import type { Baker, SpelledField, StepRange } from '../../editor.ts';
import { type Container, fieldsOf } from '../../edit/holder.ts';
import { type OuterTags, outerTags } from '../outer-tags.ts';
import { refusingOverruns } from '../../refusals.ts';
import { checkReversible } from './reversibility.ts';
import { firstFrame } from './frames.ts';
import { globalGainRange, shiftGlobalGain } from './global-gain.ts';
import { type LameBlock, lameBlock, lameHolder } from './lame.ts';
import { MP3_STEP_DB, recordsAfter, undoRecord } from './mp3gain-records.ts';

function findLameBlock(file: ByteSource, outer: OuterTags): LameBlock | null {
  return lameBlock(file, firstFrame(file, outer), outer.end);
}

function tagFields(file: ByteSource): SpelledField[] {
  return refusingOverruns(() => fieldsOf(ID3_STREAM.holders(file)));
}

function range(file: ByteSource): StepRange {
  const { min, max } = globalGainRange(file);
  return { min, max };
}

export const MP3: Container = {
  audio(file) {
    const outer = outerTags(file);
    const lame = findLameBlock(file, outer);
    return without(outer, lame ? [lame.gain, lame.crc] : []);
  },
  holders(file) {
    const lame = findLameBlock(file, outerTags(file));
    return [...ID3_STREAM.holders(file), ...(lame ? [lameHolder(file, lame)] : [])];
  },
  records: (file, { steps, albumRange }) =>
    steps === 0 ? undefined : recordsAfter(tagFields(file), steps, range(file), albumRange),
};

export const MP3_BAKER: Baker = {
  stepDb: MP3_STEP_DB,
  bakedSteps(file) {
    const record = undoRecord(tagFields(file));
    refusingOverruns(() => checkReversible(file, record));
    return 0 - record.left;
  },
  recordedSteps(_file, fields) {
    const { left, right } = undoRecord(fields);
    return 0 - (left + right) / 2;
  },
  range,
  shift: shiftGlobalGain,
};
