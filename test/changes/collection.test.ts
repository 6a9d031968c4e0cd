import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { testEngine } from '../support/engine.ts';
import { copyInto, hasShared, RICH, scratch, SHARED, sha256 } from '../support/files.ts';
import { lacks } from '../support/judges.ts';
import { FFMPEG, FALLBACK_FFMPEG, makeTone } from '../support/programs.ts';
import { levelOfSamples, pcmHashes, tagdumpRows } from '../tags/judges.ts';
import { ODD_FILES } from '../tags/odd-files.ts';
import { hashesIn, workshop } from './workshop.ts';

const notWritten = ({ files }) => files.filter(({ result }) => result !== 'written');

/** Gain, the bare tag that has to hold it, and the copy of ID3v1 in a first ID3v2 tag. */
function comesWithGain([section, key, before], name) {
  // tagdump takes the gain in a LAME or Musepack header for audio. The decoded samples are compared instead.
  if (section === 'audio') return /\.mp[3c]$/.test(name);
  if (/replaygain_|r128_|RG_RADIO|RVA2:track/i.test(key)) return true;
  const isNewTag = /^(id3:(version|flags)|ape:version|iff:id3_chunk|vc:vendor|atom:\/moov\/udta\/meta\/hdlr)$/.test(
    key,
  );
  return before === null && (isNewTag || (name === 'mp3_v1.mp3' && key.startsWith('id3:')));
}

const filesIn = (folder) => readdirSync(folder).flatMap((name) => (name.endsWith('.tsv') ? [] : join(folder, name)));

async function proveOn(sources) {
  const folder = scratch();
  const paths = sources.map((source) => copyInto(folder, source));
  const selection = { paths: [folder] };
  const engine = await testEngine();
  const applied = await engine.call('apply', { selection });
  expect([notWritten(applied), applied.counts.written]).toEqual([[], sources.length]);
  expect((await engine.call('apply', { selection })).counts.unchanged).toBe(sources.length);
  const differences = tagdumpRows(sources.map((source, i) => [source, paths[i]])).flatMap((rows, i) =>
    rows.filter((row) => !comesWithGain(row, basename(paths[i]))).map((row) => [basename(paths[i]), ...row]),
  );
  expect(differences).toEqual([]);
  const withHeaders = (all) => all.filter((path) => /\.mp[3c]$/.test(path)).map((path) => copyInto(scratch(), path));
  expect(pcmHashes(withHeaders(paths))).toEqual(pcmHashes(withHeaders(sources)));
  expect(notWritten(await engine.call('clear', { selection }))).toEqual([]);
  await engine.close();

  const restarted = await testEngine({ dataDir: engine.dataDir });
  for (const batch of [2, 1]) expect(await restarted.call('undo', {})).toMatchObject({ batch });
  expect([paths.map(sha256), readdirSync(folder).length]).toEqual([sources.map(sha256), sources.length]);
}

describe.skipIf(lacks('tagdump'))('is written, has nothing else changed, and is restored after a restart:', () => {
  const hasAll = hasShared && FFMPEG !== FALLBACK_FFMPEG;

  test.skipIf(!hasAll)('each of the 70 collected files', async () => {
    const sources = ['rich', 'wild'].flatMap((name) => filesIn(join(SHARED, 'data', name)));
    expect(sources).toHaveLength(70);
    await proveOn(sources);
  });

  // These are among the 70.
  test.skipIf(hasAll)('each collected file that is in the repository', () => proveOn(filesIn(RICH)));
});

test('the second readers confirm every odd container that can be decoded, with any style of tag', async () => {
  const shop = workshop();
  for (const [name, make] of Object.entries(ODD_FILES)) writeFileSync(join(shop.folder, name), make());
  const before = hashesIn(shop.folder);
  const decodable = (await shop.scan()).tracks.flatMap(({ path, status }) => (status === 'ok' ? path : []));
  expect(decodable.length).toBeGreaterThan(30);
  const settings = { soundCheck: 'track', opus: 'both', keyCase: 'lower' };
  expect(notWritten(await shop.apply(decodable, { settings }))).toEqual([]);
  expect((await shop.clear(shop.folder, { settings })).files.filter(({ reason }) => reason)).toEqual([]);
  await shop.undo();
  await shop.undo();
  expect(hashesIn(shop.folder)).toEqual(before);
});

test.skipIf(lacks('mpv'))('mpv plays a tagged MP3, FLAC, Vorbis, Opus and M4A file at the target', async () => {
  const shop = workshop();
  const codecs = { mp3: 'libmp3lame', flac: 'flac', ogg: 'libvorbis', opus: 'libopus', m4a: 'aac' };
  const paths = Object.entries(codecs).map(([extension, codec], i) =>
    makeTone(join(shop.folder, `tone.${extension}`), { db: -8 - 4 * i, seconds: 5, args: ['-c:a', codec] }),
  );
  await shop.apply();
  const output = join(scratch(), 'played');
  const playedLufs = (path) => {
    const args = ['--no-config', '--really-quiet', '--ao=pcm', '--ao-pcm-waveheader=no', '--audio-format=float'];
    execFileSync('mpv', [...args, `--ao-pcm-file=${output}`, '--replaygain=track', path]);
    // By BS.1770, a 1 kHz tone in two channels measures 3.01 dB above its mean square.
    return levelOfSamples(readFileSync(output)) + 3.01;
  };
  expect(paths.map((path) => Math.abs(playedLufs(path) + 18) < 0.1)).toEqual(Array(5).fill(true));
});
