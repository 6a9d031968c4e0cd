// What a file's bytes say about why it cannot be decoded. ffmpeg's own words for these faults mislead.
import { type Format, FORMATS } from '../../src-shared/formats.ts';
import { Problem } from '../../src-shared/problem.ts';
import type { Flaw } from '../arrival/check.ts';
import { flawOf } from '../arrival/flaws.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { firstFrame, frameAt } from '../tags/containers/mpeg/frames.ts';
import { leadingTags } from '../tags/containers/outer-tags.ts';
import { Undecodable } from './decode-failure.ts';

const SAMPLE_BYTES = 4096;

/** A free-format frame states no bit rate (ISO 11172-3 §2.4.2.3). LAME writes them above 320 kbit/s. */
export function isFreeFormat(file: ByteSource, format: Format): boolean {
  if (FORMATS[format].demuxer !== 'mp3') return false;
  const frame = firstFrame(file, { start: leadingTags(file).start, end: file.size });
  return frame !== null && frameAt(file, frame.offset, file.size) === null;
}

const FLAW_CLAUSES: Record<Flaw, string> = {
  cut: 'the file is cut short. Copy or download it again',
  holes: 'parts of the file are nothing but zeros, as in an unfinished download',
};

/** For a file in no known format. */
function foreignContent(file: ByteSource): string | null {
  const sample = file.read(0, SAMPLE_BYTES);
  if (sample.every((byte) => byte === 0)) return FLAW_CLAUSES.holes;
  const text = new TextDecoder().decode(sample, { stream: true });
  if (/^\s*<(!doctype html|html)/i.test(text)) return 'the file is a web page, not an audio file';
  return /^[\t\n\r\P{Cc}]*$/u.test(text) && !text.includes('\ufffd')
    ? 'the file holds text, and is not an audio file'
    : null;
}

function faultOf(problem: Problem, file: ByteSource, format: Format): string | null {
  if (!(problem instanceof Undecodable) && problem.kind !== 'no-audio') return null;
  const flaw = flawOf(file, format, false);
  // A container that ends within its headers can seem to have no audio stream, and would be passed over in silence.
  if (problem.kind === 'no-audio') return flaw === 'cut' ? FLAW_CLAUSES.cut : null;
  return (format === 'other' ? foreignContent(file) : null) ?? (flaw && FLAW_CLAUSES[flaw]);
}

/** Puts the cause in plain words if ffmpeg turned the file down and its bytes show why. Other errors pass unchanged. */
export function explained(error: unknown, file: ByteSource, format: Format): unknown {
  const fault = error instanceof Problem ? faultOf(error, file, format) : null;
  return fault === null ? error : new Problem('failed', `The audio could not be decoded: ${fault}.`);
}
