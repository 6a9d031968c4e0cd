import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, linkSync, openSync, renameSync, statSync, truncateSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { sweepLsof } from '../../src-main/arrival/lsof-sweep.ts';
import { sweepProc } from '../../src-main/arrival/proc-sweep.ts';
import { OPEN_FOR_WRITING, whyUnfinished } from '../../src-main/arrival/unfinished.ts';
import { isOpenForWriting } from '../../src-main/arrival/writers.ts';
import { withFile } from '../../src-main/base/file-source.ts';
import { identify } from '../../src-main/tags/registry.ts';
import { copyInto, RICH, scratch } from '../support/files.ts';
import { lacks } from '../support/judges.ts';

const isLinux = process.platform === 'linux';
const copyOf = (name) => copyInto(scratch(), join(RICH, name));
const why = (path) => withFile(path, (file) => whyUnfinished(path, file, identify(file), statSync(path)));

function age(path, days) {
  const time = new Date(Date.now() - days * 24 * 3600 * 1000);
  utimesSync(path, time, time);
}

/** Another process holds the file open, until the returned function is called. */
async function holdOpen(path, flags) {
  const descriptor = openSync(path, flags);
  const child = spawn('cat', { stdio: ['pipe', 'pipe', 'ignore', descriptor] });
  closeSync(descriptor);
  onTestFinished(() => void child.stdin.end());
  child.stdin.write('started');
  await once(child.stdout, 'data');
  return () => once(child.stdin.end() && child, 'exit');
}

test.each([
  [0, true],
  [29, true],
  [-2, true],
  [31, false],
])('a file that was cut short %i days ago is unfinished: %s', (days, isUnfinished) => {
  const path = copyOf('flac.flac');
  truncateSync(path, 100_000);
  age(path, days);
  expect(why(path)).toEqual(isUnfinished ? expect.stringMatching(/cut short/) : null);
});

test.skipIf(!isLinux).each(['wav_info.wav', 'mp3_none.mp3', 'flac.flac'])('room set aside in %s is a hole', (name) => {
  const path = copyOf(name);
  const { size } = statSync(path);
  truncateSync(path, 2 * Math.floor(size / 4));
  truncateSync(path, size);
  expect(why(path)).toMatch(/has holes/);
});

test.skipIf(!isLinux)('a whole file of any age is unfinished for as long as another process writes to it', async () => {
  const path = copyOf('flac.flac');
  age(path, 400);
  expect(why(path)).toBe(null);
  const release = await holdOpen(path, 'a');
  await expect.poll(() => isOpenForWriting(path, statSync(path), { afresh: true })).toBe(true);
  expect(why(path)).toBe(OPEN_FOR_WRITING);
  await release();
  expect(why(path)).toBe(null);
});

describe.each([
  ['/proc', sweepProc, !isLinux],
  ['lsof', sweepLsof, process.platform === 'win32' || lacks('lsof')],
])('a sweep with %s', (_, sweep, isMissing) => {
  test.skipIf(isMissing)('finds writers under any name of the file, and neither readers nor this process', async () => {
    const [appended, updated, read, own] = [0, 1, 2, 3].map(() => copyOf('mp3_none.mp3'));
    await Promise.all([holdOpen(appended, 'a'), holdOpen(updated, 'r+'), holdOpen(read, 'r')]);
    const descriptor = openSync(own, 'r+');
    onTestFinished(() => closeSync(descriptor));
    linkSync(appended, `${appended}.link`);
    renameSync(updated, `${updated}.moved`);
    const isWritten = sweep();
    const paths = [appended, `${appended}.link`, `${updated}.moved`, read, own];
    expect(paths.map((path) => isWritten(path, statSync(path)))).toEqual([true, true, true, false, false]);
  });
});
