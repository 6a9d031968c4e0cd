import type { ByteSource } from '../../../base/byte-source.ts';
import {
  commonUnit,
  type Dyadic,
  levelOf,
  nearestSteps,
  unitAfter,
  VORBIS_STEP_DB,
  withUnit,
} from '../../codecs/vorbis/scale.ts';
import { brokenSetup } from '../../codecs/vorbis/setup.ts';
import type { Container } from '../../edit/holder.ts';
import type { Baker, Splice } from '../../editor.ts';
import { oggWithRecord, recordReaders } from './bake-record.ts';
import { replaceSetup, vorbisSetups } from './vorbis-setups.ts';

/** One unit for all links of a chain, so that they are scaled alike. */
function unitOf(file: ByteSource): Dyadic {
  let unit: Dyadic | null = null;
  for (const { numbers } of vorbisSetups(file)) unit = commonUnit(numbers, unit);
  if (!unit) throw brokenSetup('it is missing, or has no values');
  return unit;
}

function headerLevel(file: ByteSource): number {
  return levelOf(unitOf(file));
}

function shift(file: ByteSource, steps: number): Iterable<Splice> {
  if (steps === 0) return [];
  const from = unitOf(file);
  const to = unitAfter(from, steps);
  // This refuses a link that cannot be scaled, before any splice is made.
  for (const { packet, numbers } of vorbisSetups(file)) withUnit(packet, numbers, from, to);
  return {
    *[Symbol.iterator]() {
      for (const setup of vorbisSetups(file))
        yield* replaceSetup(setup, withUnit(setup.packet, setup.numbers, from, to));
    },
  };
}

export const VORBIS: Container = oggWithRecord(headerLevel);

export const VORBIS_BAKER: Baker = {
  stepDb: VORBIS_STEP_DB,
  ...recordReaders(headerLevel),
  nearest: (file, steps, most) => nearestSteps(unitOf(file), steps, most),
  shift,
};
