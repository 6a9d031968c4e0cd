import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openEngine } from '../../src-main/engine/engine.ts';
import type { Bench } from './bench.ts';
import { cached } from './corpus.ts';

const RATE = 8000;
const FRAMES = 3600;
const TRACKS_PER_ALBUM = 10;
const WORDS =
  'amber blue city dawn echo fjörd glass heart island journey kite light moon north ocean piano quiet river stone time'.split(
    ' ',
  );

function chunk(id: string, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts);
  const header = Buffer.alloc(8, id);
  header.writeUInt32LE(body.length, 4);
  return Buffer.concat([header, body, Buffer.alloc(body.length % 2)]);
}

/** A different name for each number. */
function nameOf(number: number, words: number): string {
  return Array.from(
    { length: words },
    (_, place) => WORDS[Math.floor(number / WORDS.length ** place) % WORDS.length],
  ).join(' ');
}

/** Just over one block of a tone whose pitch and level no other track has, as 16-bit mono WAV. */
function wave(index: number, info: Record<string, string>): Buffer {
  const amplitude = 30000 * 10 ** (-((Math.floor(index / TRACKS_PER_ALBUM) * 7) % 24) / 20 - (index % 5) / 40);
  const samples = Int16Array.from(
    { length: FRAMES },
    (_, frame) => amplitude * Math.sin(frame * (0.5 + index / 100_000)),
  );
  const format = Buffer.from(new Uint16Array([1, 1, RATE, 0, RATE * 2, 0, 2, 16]).buffer);
  const tags = Object.entries(info).map(([id, text]) => chunk(id, Buffer.from(`${text}\0`, 'latin1')));
  const chunks = [
    chunk('fmt ', format),
    chunk('LIST', Buffer.from('INFO'), ...tags),
    chunk('data', Buffer.from(samples.buffer)),
  ];
  return chunk('RIFF', Buffer.from('WAVE'), ...chunks);
}

/** Real but tiny files in albums of ten, so that what is timed is the library and not the decoder. */
export function largeLibrary(bench: Bench, tracks: number): Promise<string> {
  return cached(bench, `library-${tracks}`, (root) => {
    for (let index = 0; index < tracks; index++) {
      const album = Math.floor(index / TRACKS_PER_ALBUM);
      const info = {
        IART: nameOf(Math.floor(album / 5), 3),
        IPRD: nameOf(album * 7, 4),
        INAM: nameOf(index * 13, 4),
        ITRK: String((index % TRACKS_PER_ALBUM) + 1),
      };
      const folder = join(root, info.IART, info.IPRD);
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, `${info.ITRK} ${info.INAM}.wav`), wave(index, info));
    }
  });
}

/** Leaves a scanned library as the app would: with the lists built, which the command line does not need. */
export async function buildLists(dataDir: string): Promise<void> {
  const engine = await openEngine({ dataDir, keepUp: false });
  await engine.call('report', { selection: { albumIds: [] } });
  await engine.close();
}
