import { type Format, FORMATS } from '../../src-shared/formats.ts';
import { Problem } from '../../src-shared/problem.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { leadingTags, trailingTags } from '../tags/containers/outer-tags.ts';
import { refusingOverruns } from '../tags/refusals.ts';
import type { Check, Flaw, Suspect } from './check.ts';
import { checkAsf } from './containers/asf.ts';
import { checkDsf } from './containers/dsf.ts';
import { checkFlac } from './containers/flac.ts';
import { checkIff } from './containers/iff.ts';
import { checkMatroska } from './containers/matroska.ts';
import { checkMonkeysAudio } from './containers/monkeys-audio.ts';
import { checkMp4 } from './containers/mp4.ts';
import { checkMpeg } from './containers/mpeg.ts';
import { checkMusepack } from './containers/musepack.ts';
import { checkOgg } from './containers/ogg.ts';
import { checkOther } from './containers/other.ts';
import { checkTak } from './containers/tak.ts';
import { checkTta } from './containers/tta.ts';
import { checkWavPack } from './containers/wavpack.ts';
import { endsInZeros, hasInnerDropout } from './zeros.ts';

/** For the formats that are not framed by Ogg. */
const CHECKS: Partial<Record<Format, Check>> = {
  mp3: checkMpeg,
  mp2: checkMpeg,
  adts: checkMpeg,
  flac: checkFlac,
  mp4: checkMp4,
  wav: checkIff,
  rf64: checkIff,
  aiff: checkIff,
  dsf: checkDsf,
  wavpack: checkWavPack,
  ape: checkMonkeysAudio,
  tak: checkTak,
  tta: checkTta,
  musepack: checkMusepack,
  asf: checkAsf,
  matroska: checkMatroska,
  other: checkOther,
};

/** Every container's fixed headers are longer than this. */
const MIN_STREAM_BYTES = 40;

/** Of a format with no check of its own, only the tags around it can tell anything. */
function checkFor(format: Format): Check {
  return FORMATS[format].framing === 'ogg' ? checkOgg : (CHECKS[format] ?? (() => null));
}

function checkContainer(suspect: Suspect, format: Format): Flaw | null {
  const { file, stream } = suspect;
  try {
    return refusingOverruns(() => checkFor(format)(suspect));
  } catch (error) {
    if (!(error instanceof Problem && error.kind === 'refused')) throw error;
    // A file that is damaged in any other way is left to its editor, whose refusal names the damage.
    if (endsInZeros(file, stream)) return 'holes';
    return error.message.includes('cut short') || stream.end - stream.start < MIN_STREAM_BYTES ? 'cut' : null;
  }
}

/** What the file's own structure shows to be missing, whatever the file's age. */
export function flawOf(file: ByteSource, format: Format, isSparse: boolean): Flaw | null {
  // The first bytes of an MP4 file are zeros, which are no padding.
  const { leading, start } = format === 'mp4' ? { leading: [], start: 0 } : leadingTags(file);
  if (start >= file.size) return endsInZeros(file, { start: 0, end: file.size }) ? 'holes' : 'cut';
  const trailing = trailingTags(file, start);
  const suspect = { file, stream: { start, end: trailing[0]?.start ?? file.size }, isSparse };
  const flaw = checkContainer(suspect, format);
  return flaw ?? ([...leading, ...trailing].some((tag) => hasInnerDropout(suspect, tag)) ? 'holes' : null);
}
