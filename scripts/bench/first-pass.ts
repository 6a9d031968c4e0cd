import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { unwrap, type Outcome } from '../../src-shared/problem.ts';
import { evengain, newFolder, type Bench } from './bench.ts';
import { manySongs } from './collections.ts';
import { bytesUnder, shareText } from './jobs.ts';
import { printTable } from './timing.ts';

const POLL_MS = { listing: 50, measuring: 500 };

interface Server {
  pid: number;
  call<Result>(name: string, args?: object): Promise<Result>;
}

type Counts = { all: number; measuring: number };

async function withServer<T>(bench: Bench, ffmpeg: string, work: (server: Server) => Promise<T>): Promise<T> {
  const [program, ...args] = evengain(bench, ['serve']);
  const child = spawn(program, args, {
    stdio: ['ignore', 'pipe', 'inherit'],
    env: { ...process.env, EVENGAIN_FFMPEG: ffmpeg },
  });
  const closed = once(child, 'close');
  try {
    const [line] = (await once(createInterface(child.stdout), 'line')) as [string];
    const { url, token } = JSON.parse(line) as { url: string; token: string };
    const call = async <Result>(name: string, args = {}): Promise<Result> => {
      const init = { method: 'POST', body: JSON.stringify(args), headers: { Authorization: `Bearer ${token}` } };
      return unwrap((await (await fetch(new URL(`/api/${name}`, url), init)).json()) as Outcome<Result>);
    };
    await call('settings.set', { jobs: bench.jobs });
    return await work({ pid: child.pid!, call });
  } finally {
    child.kill('SIGTERM');
    await closed;
  }
}

async function untilTracks({ call }: Server, pollMs: number, isReached: (counts: Counts) => boolean): Promise<void> {
  while (!isReached((await call<{ tracks: Counts }>('overview')).tracks)) await setTimeout(pollMs);
}

async function timeScan(server: Server, path: string, songs: number): Promise<Record<'first' | 'all' | 'end', number>> {
  const startMs = performance.now();
  const seconds = (): number => (performance.now() - startMs) / 1000;
  await server.call('folders.add', { path });
  while ((await server.call<{ rows: unknown[] }>('albums.list')).rows.length === 0) await setTimeout(POLL_MS.listing);
  const first = seconds();
  await untilTracks(server, POLL_MS.listing, ({ all }) => all === songs);
  const all = seconds();
  await untilTracks(server, POLL_MS.measuring, ({ measuring }) => measuring === 0);
  return { first, all, end: seconds() };
}

/** It keeps the measuring that follows the first pass from reading more than one file for each job. */
function decoderThatNeverAnswers(bench: Bench): string {
  const path = join(newFolder(bench), 'ffmpeg');
  writeFileSync(path, '#!/bin/sh\nexec sleep 600\n', { mode: 0o755 });
  return path;
}

/** All that the engine reads until everything is listed, its own code and database included. */
async function bytesToList(server: Server, path: string, songs: number): Promise<number> {
  const bytesRead = (): number => Number(/rchar: (\d+)/.exec(readFileSync(`/proc/${server.pid}/io`, 'utf8'))![1]);
  const before = bytesRead();
  await server.call('folders.add', { path });
  await untilTracks(server, POLL_MS.listing, ({ all }) => all === songs);
  return bytesRead() - before;
}

/** A folder is added to the app. There is one round, since a first scan takes minutes. */
export async function benchFirstPass(bench: Bench): Promise<void> {
  const folder = await manySongs(bench, bench.songs);
  const total = bytesUnder(folder);
  const { first, all, end } = await withServer(bench, bench.ffmpeg, (server) => timeScan(server, folder, bench.songs));
  const rows = [
    ['', 'Measured', 'Aim'],
    ['The first albums', `${first.toFixed(2)} s`, '2 s'],
    ['Everything listed', `${all.toFixed(2)} s (${shareText(all, end)} of the scan)`, '5%'],
    ['Everything measured', `${end.toFixed(1)} s`, ''],
  ];
  if (process.platform === 'linux') {
    const bytes = await withServer(bench, decoderThatNeverAnswers(bench), (server) =>
      bytesToList(server, folder, bench.songs),
    );
    rows.push(['Read until everything is listed', `${(bytes / 1e6).toFixed(0)} MB (${shareText(bytes, total)})`, '5%']);
  }
  printTable(`The first pass over ${bench.songs.toLocaleString('en')} songs, ${(total / 1e9).toFixed(1)} GB`, rows);
}
