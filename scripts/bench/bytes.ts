import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { onPath } from '../on-path.ts';
import { newFolder, type Bench } from './bench.ts';
import { album } from './corpus.ts';
import { bytesUnder, resetCopy, rowsOf, shareText, stepsOf } from './jobs.ts';
import { printTable, run, type CommandLine } from './timing.ts';

const READS = ['read', 'pread64', 'readv', 'preadv', 'preadv2'];
const WRITES = ['write', 'pwrite64', 'writev', 'pwritev', 'pwritev2'];
/** These count as both, since the music is copied only within its folder. */
const COPIES = ['copy_file_range', 'sendfile'];
/** With -y, strace follows a descriptor with its path. */
const CALL = /^(\w+)\(\d+<([^>]*)>.* = (\d+)$/gm;

/** What the program and its children ask of the files under `folder`, whether or not the system has it in memory. */
async function traced(bench: Bench, command: CommandLine, folder: string): Promise<{ read: number; written: number }> {
  const logs = newFolder(bench);
  const calls = [...READS, ...WRITES, ...COPIES].join(',');
  await run(['strace', '-ff', '--seccomp-bpf', '-y', '-s0', `-etrace=${calls}`, '-o', join(logs, 'log'), ...command]);
  const bytes = { read: 0, written: 0 };
  for (const log of readdirSync(logs)) {
    for (const [, call, path, count] of readFileSync(join(logs, log), 'utf8').matchAll(CALL)) {
      if (!path!.startsWith(`${folder}/`)) continue;
      if (!WRITES.includes(call!)) bytes.read += Number(count);
      if (!READS.includes(call!)) bytes.written += Number(count);
    }
  }
  return bytes;
}

/** Counts do not vary, so there is one round. */
export async function benchBytes(bench: Bench): Promise<void> {
  if (!onPath('strace')) return console.log('\nBytes read and written: skipped, since strace is not on PATH.');
  const copy = join(realpathSync(bench.scratchDir), 'collection');
  const columns = new Map<string, Map<string, string>>();
  for (const format of bench.formats.filter((name) => name !== 'WAV')) {
    const original = await album(bench, format);
    const [total, cells] = [bytesUnder(original), new Map<string, string>()];
    for (const [program, steps] of Object.entries(stepsOf(bench, copy, { scansFirst: true }))) {
      resetCopy(original, copy);
      for (const { name, command } of steps) {
        const { read, written } = await traced(bench, command, copy);
        cells.set(`${program}, ${name}`, `${shareText(read, total)} / ${shareText(written, total)}`);
      }
    }
    columns.set(format, cells);
  }
  printTable("Bytes read / written, as shares of one album's size", rowsOf(columns));
}
