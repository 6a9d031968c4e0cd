import { chmodSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join, relative } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { findFfmpeg } from '../../src-main/audio/find-ffmpeg.ts';
import { scratch } from '../support/files.ts';
import { FALLBACK_FFMPEG, FFMPEG } from '../support/programs.ts';

function program(mode = 0o755) {
  const path = join(scratch(), process.platform === 'win32' ? 'ffmpeg.exe' : 'ffmpeg');
  writeFileSync(path, '');
  chmodSync(path, mode);
  return path;
}

const hasStatic = FFMPEG?.includes('ffmpeg-static');
const refusal = (message) => expect.objectContaining({ kind: 'no-decoder', message: expect.stringMatching(message) });

beforeEach(() => void vi.stubEnv('EVENGAIN_FFMPEG', ''));
afterEach(() => void vi.unstubAllEnvs());

test('EVENGAIN_FFMPEG beats the setting, which beats all else', () => {
  const [configured, fromEnvironment] = [program(), program()];
  expect(findFfmpeg(configured)).toBe(configured);
  vi.stubEnv('EVENGAIN_FFMPEG', fromEnvironment);
  expect(findFfmpeg(configured)).toBe(fromEnvironment);
});

test('a bare name is looked up on PATH, and a relative path is made absolute', () => {
  const path = program();
  vi.stubEnv('PATH', join(path, '..'));
  expect(findFfmpeg('ffmpeg')).toBe(path);
  expect(findFfmpeg(relative('.', path))).toBe(path);
});

test('a named ffmpeg that cannot be used is an error, not a reason to use another', () => {
  const unusable = [join(scratch(), 'missing'), scratch(), ...(process.platform === 'win32' ? [] : [program(0o644)])];
  for (const path of unusable) expect(() => findFfmpeg(path)).toThrow(refusal(/named in the settings/));
  vi.stubEnv('EVENGAIN_FFMPEG', unusable[0]);
  expect(() => findFfmpeg(program())).toThrow(refusal(/named in EVENGAIN_FFMPEG/));
});

test.skipIf(!hasStatic)('ffmpeg-static comes before PATH', () => {
  vi.stubEnv('PATH', join(program(), '..'));
  expect(findFfmpeg(null)).toBe(createRequire(import.meta.url)('ffmpeg-static'));
});

test.skipIf(hasStatic || !FALLBACK_FFMPEG)(
  'PATH comes before the build from 2018, but not its relative entries',
  () => {
    const path = program();
    vi.stubEnv('PATH', [scratch(), join(path, '..')].join(delimiter));
    expect(findFfmpeg(null)).toBe(path);
    vi.stubEnv('PATH', relative('.', join(path, '..')));
    expect(findFfmpeg(null)).toBe(FALLBACK_FFMPEG);
  },
);
