import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkConformance } from '../../scripts/conformance.ts';
import { hasShared, SHARED } from '../support/files.ts';
import { DECODERS, expectNear, measure } from '../support/measuring.ts';
import { FALLBACK_FFMPEG } from '../support/programs.ts';

const data = (...parts) => join(SHARED, 'data', ...parts);

describe.skipIf(!hasShared)('public test files', () => {
  test('all 102 figures of the EBU, ITU and ReplayGain signals hold', async () => {
    const verdicts = await checkConformance(data('conformance'), FALLBACK_FFMPEG);
    expect(verdicts).toHaveLength(102);
    expect(verdicts.filter(({ holds }) => !holds)).toEqual([]);
  });

  test.each(DECODERS)('%s measures every file from the wild', async (ffmpeg) => {
    const [header, ...rows] = readFileSync(data('wild', 'manifest.tsv'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split('\t'));
    expect(rows).toHaveLength(44);
    for (const row of rows) {
      const { file, rate, channels, duration, silent } = Object.fromEntries(
        header.map((name, index) => [name, row[index]]),
      );
      const measured = await measure(data('wild', file), { ffmpeg });
      // The manifest has the first of this file's rates, and the measurement the highest.
      const sampleRate = file.includes('changing-samplerate') ? 48000 : Number(rate);
      // This one is the first two seconds of a song, with the whole song's header.
      const damage = file === 'mutagen_apev2-lyricsv2.mp3' ? expect.stringMatching(/are missing/) : null;
      expect({ file, ...measured }).toMatchObject({ file, sampleRate, channels: Number(channels), damage });
      expectNear(measured.durationSeconds, Number(duration), 0.05, file);
      if (silent === 'yes') expect(measured.loudnessSingle, file).toBeNull();
      else expect(measured.samplePeak, file).toBeGreaterThan(0);
    }
  });

  test.each(DECODERS)(
    '%s measures an undecodable file or fails with the cause, but never finds it silent',
    async (ffmpeg) => {
      for (const file of ['cellar_05-32bps.flac', 'mediafile_full.wma']) {
        const outcome = await measure(data('undecodable', file), { ffmpeg }).catch((problem) => problem);
        if (outcome instanceof Error)
          expect(outcome).toMatchObject({
            kind: 'failed',
            message: expect.stringMatching(/no samples|damaged, or is not in a format/),
          });
        else expect(outcome.loudnessSingle).toBeGreaterThan(-40);
      }
    },
  );
});
