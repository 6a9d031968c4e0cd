// Kills the command line at random moments of its writes, and checks what the next start makes of it.
// Usage: node scripts/crash-test.ts [--kills 500] [--only apply|clear|bake] [--program dist/evengain.js]
import { execFileSync, spawn } from 'node:child_process';
import { hash, randomInt } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, copyFileSync, linkSync, mkdirSync, mkdtempSync, readdirSync } from 'node:fs';
import { readFileSync, realpathSync, rmSync, watch } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { withFile } from '../src-main/base/file-source.ts';
import { builtFile, packageRoot } from '../src-main/base/installation.ts';
import { Connection } from '../src-main/library/store/connection.ts';
import { JournalQueries } from '../src-main/library/store/journal-queries.ts';
import { JournalStore } from '../src-main/library/store/journal.ts';
import { identify } from '../src-main/tags/registry.ts';
import { fingerprint } from '../src-main/tags/fingerprint.ts';

/** Between them, these are written in place and through a copy. The last has a second name, and is written back. */
const FIXTURES = [
  'mp3_v23.mp3',
  'mp3_none.mp3',
  'flac_bigart.flac',
  'vorbis.ogg',
  'opus.opus',
  'aac.m4a',
  'wav_info.wav',
];
const CHANGES: Record<string, string[]> = { apply: ['apply'], clear: ['clear'], bake: ['apply', '--bake', 'track'] };
const SETTINGS = ['--hard-links', 'keep', '--album-by', 'none', '--target', '-25'];

const { values: flags } = parseArgs({
  options: {
    kills: { type: 'string', default: '500' },
    only: { type: 'string' },
    program: { type: 'string', default: builtFile('evengain.js') },
  },
});
// Either mistake would kill nothing, and report no faults.
if (!(Number(flags.kills) >= 1)) throw new Error('--kills takes a number of 1 or more.');
if (flags.only !== undefined && !Object.hasOwn(CHANGES, flags.only))
  throw new Error(`--only takes one of ${Object.keys(CHANGES).join(', ')}.`);

const root = realpathSync(mkdtempSync(join(tmpdir(), 'evengain-crash-')));
const [music, dataDir] = [join(root, 'music'), join(root, 'data')];
const paths = FIXTURES.map((name) => join(music, name));
const commandLine = (...args: string[]): string[] => [flags.program, ...args, '--data-dir', dataDir, '--json'];

interface Version {
  sha256: string;
  audio: string;
}

function versionOf(path: string): Version {
  return {
    sha256: hash('sha256', readFileSync(path)),
    audio: withFile(path, (file) => fingerprint(file, identify(file))),
  };
}

/** Counts the folder's change events, and kills the program at one of them: that is in a write, however fast the machine. */
async function run(command: string[], killAt = Infinity): Promise<{ events: number; wasKilled: boolean }> {
  const child = spawn(process.execPath, commandLine(...command, music, ...SETTINGS), { stdio: 'ignore' });
  let events = 0;
  const watcher = watch(music, () => ++events === killAt && child.kill('SIGKILL'));
  const [status, signal] = await once(child, 'exit');
  watcher.close();
  if (signal === null && status !== 0)
    throw new Error(`${command.join(' ')} ended with status ${status}. See ${root}.`);
  return { events, wasKilled: signal !== null };
}

function inJournal<T>(ask: (sql: Connection) => T): T {
  const sql = new Connection(join(dataDir, 'library.sqlite'));
  try {
    return ask(sql);
  } finally {
    sql.close();
  }
}

const hasIntents = (): boolean => inJournal((sql) => new JournalStore(sql).hasIntents());

function faultsOf(before: Version[], after: Version[]): string[] {
  const standing = inJournal((sql) => new JournalQueries(sql).standingWith('path', paths));
  const litter = readdirSync(music).filter((name) => !FIXTURES.includes(name));
  const faults = [
    ...litter.map((name) => `${name} was left behind`),
    ...(hasIntents() ? ['a write is unsettled'] : []),
  ];
  paths.forEach((path, i) => {
    const { sha256, audio } = versionOf(path);
    const isOld = sha256 === before[i]!.sha256;
    // A bake is whole with its forecast tags too. The undo that follows shows that the rest of it is right.
    const isNew = sha256 === after[i]!.sha256 || (audio === after[i]!.audio && audio !== before[i]!.audio);
    if (!isOld && !isNew) faults.push(`${path} is neither old nor new`);
    if (standing.filter((change) => change.path === path).length !== Number(!isOld))
      faults.push(`the journal is wrong about ${path}`);
  });
  return faults;
}

const tally = { kills: 0, inUndo: 0, withIntents: 0, withCopies: 0 };

/** Makes the change, killed once, and then undoes it, killed as often as it takes. */
async function torment(change: string[], untilKills: number): Promise<void> {
  const before = paths.map(versionOf);
  const { events } = await run(change);
  const after = paths.map(versionOf);
  await run(['undo']);
  const changedCount = (): number => paths.filter((path, i) => versionOf(path).sha256 !== before[i]!.sha256).length;
  while (tally.kills < untilKills || changedCount() > 0) {
    const changed = changedCount();
    const expectedEvents = Math.ceil(events * (changed > 0 ? changed / paths.length : 1));
    const killAt = tally.kills < untilKills ? randomInt(expectedEvents) + 1 : Infinity;
    if ((await run(changed > 0 ? ['undo'] : change, killAt)).wasKilled) {
      tally.kills++;
      tally.inUndo += Number(changed > 0);
      tally.withIntents += Number(hasIntents());
      tally.withCopies += Number(readdirSync(music).length > paths.length);
      execFileSync(process.execPath, commandLine('history'));
    }
    const faults = faultsOf(before, after);
    if (faults.length > 0) throw new Error(`After ${tally.kills} kills: ${faults.join('; ')}. See ${root}.`);
    if (process.stderr.isTTY) process.stderr.write(`${tally.kills}\r`);
  }
}

mkdirSync(music);
for (const [i, name] of FIXTURES.entries()) {
  copyFileSync(join(packageRoot, 'test', 'fixtures', 'rich', name), paths[i]!);
  chmodSync(paths[i]!, 0o644);
}
linkSync(paths.at(-1)!, join(root, 'second name'));

const changes = Object.entries(CHANGES).filter(([name]) => name === (flags.only ?? name));
for (const [i, [, change]] of changes.entries())
  await torment(change, (Number(flags.kills) * (i + 1)) / changes.length);
rmSync(root, { recursive: true });
console.log(
  `${tally.kills} kills (${tally.inUndo} in an undo; ${tally.withIntents} left a write unsettled, ` +
    `${tally.withCopies} a hidden copy), 0 faults`,
);
