import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { BlockFiller } from '../../src-main/audio/block-filler.ts';
import { socketReader, streamReader } from '../../src-main/audio/chunk-reader.ts';
import { FfmpegProcess, runFfmpeg } from '../../src-main/audio/ffmpeg-process.ts';
import { taskContext } from '../support/measuring.ts';
import { FFMPEG } from '../support/programs.ts';

const READERS = process.platform === 'win32' ? { streamReader } : { streamReader, socketReader };

function isCount(chunks, words) {
  return Buffer.concat(chunks).equals(Buffer.from(Uint32Array.from({ length: words }, (_, index) => index).buffer));
}

describe.each(Object.keys(READERS))('%s', (name) => {
  function counter(words) {
    const code = `process.stdout.write(Buffer.from(Uint32Array.from({ length: ${words} }, (_, index) => index).buffer))`;
    const child = spawn(process.execPath, ['-e', code], { stdio: ['ignore', 'pipe', 'ignore'] });
    return { exited: once(child, 'exit'), reader: READERS[name](child.stdout) };
  }

  async function expectCount(reader, words) {
    const chunks = [];
    for (let chunk; (chunk = await reader.next());) {
      // A chunk must stay as it is until the next is asked for.
      if (chunks.length % 4 === 0) await setImmediate();
      chunks.push(Buffer.from(chunk));
    }
    expect(isCount(chunks, words)).toBe(true);
    expect(await reader.next()).toBeNull();
  }

  test('gives every byte in order to a slow reader', () => expectCount(counter(1e6).reader, 1e6));

  test.each([
    ['never waits', 100_003, () => false],
    ['always waits', 100_003, () => true],
    ['sometimes waits, with blocks smaller than a chunk', 1001, (count) => count % 3 === 0],
  ])('pours the rest, in whole blocks, into a sink that %s', async (_, blockBytes, waits) => {
    const { reader } = counter(1e6);
    const block = new Uint8Array(blockBytes);
    const blocks = [];
    const keep = (byteCount) => void blocks.push(block.slice(0, byteCount));
    // A block must stay as it is while the sink waits.
    const filler = new BlockFiller(block, (byteCount) =>
      waits(blocks.length) ? setImmediate(byteCount).then(keep) : keep(byteCount),
    );
    await filler.take(await reader.next());
    await reader.pour(filler);
    await filler.flush();
    expect(isCount(blocks, 1e6)).toBe(true);
    expect(blocks).toHaveLength(Math.ceil(4e6 / blockBytes));
  });

  test.each([
    [
      'throws',
      (error) => {
        throw error;
      },
    ],
    ['rejects', (error) => Promise.reject(error)],
  ])('stops pouring when the sink %s', async (_, fail) => {
    const { exited, reader } = counter(1e6);
    const error = new Error('full');
    let calls = 0;
    await expect(reader.pour(new BlockFiller(new Uint8Array(1000), () => (calls++, fail(error))))).rejects.toBe(error);
    reader.close();
    await exited;
    expect(calls).toBe(1);
  });

  test('keeps what a child wrote before it exited', async () => {
    const { exited, reader } = counter(1000);
    await exited;
    // Node drains the output of a child in the tick after its exit.
    await setImmediate();
    await expectCount(reader, 1000);
  });

  test('ends a waiting read when it is closed', async () => {
    const { exited, reader } = counter(1e6);
    const waiting = reader.next();
    reader.close();
    expect(await waiting).toBeNull();
    await exited;
  });
});

const RAW = ['-f', 's16le', '-ar', '8000', '-ac', '1', '-i', 'pipe:0'];

test('ffmpeg can be fed and read', async () => {
  const ffmpeg = await FfmpegProcess.start(FFMPEG, [...RAW, '-f', 's16be', 'pipe:1'], taskContext(), {
    takesInput: true,
  });
  expect(await ffmpeg.write(Int16Array.of(0x0102, 0x0304))).toBe(true);
  const [output, result] = await Promise.all([ffmpeg.read().then((chunk) => [...chunk]), ffmpeg.finish()]);
  expect(output).toEqual([1, 2, 3, 4]);
  expect(result).toEqual({ exitCode: 0, complaints: [] });
});

test('writing to an ffmpeg that has given up is no error, and its complaint says why', async () => {
  const ffmpeg = await FfmpegProcess.start(FFMPEG, [...RAW, '-c:a', 'nothing', '-f', 'wav', 'pipe:1'], taskContext(), {
    takesInput: true,
  });
  while (await ffmpeg.write(new Int16Array(100_000)));
  const { exitCode, complaints } = await ffmpeg.finish();
  expect(exitCode).not.toBe(0);
  expect(complaints[0]).toBe("Unknown encoder 'nothing'.");
});

test('a child that waits for its reader is not left to look stalled', async () => {
  const heard = Promise.withResolvers();
  const context = taskContext({ watchChild: () => ({ heard: heard.resolve, release: () => ({ stalled: false }) }) });
  const ffmpeg = await FfmpegProcess.start(FFMPEG, ['-f', 'lavfi', '-i', 'anullsrc', '-f', 'u8', 'pipe:1'], context);
  await expect(heard.promise).resolves.toBeUndefined();
  await ffmpeg.stop();
});

test('nothing is started for a task that is cancelled', async () => {
  const context = taskContext({ isCancelled: () => true });
  await expect(runFfmpeg(FFMPEG, ['-version'], context)).rejects.toMatchObject({ kind: 'cancelled' });
  expect(context.started).toEqual([]);
});
