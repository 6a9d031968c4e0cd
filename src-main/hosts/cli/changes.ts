import { Option, type Command } from 'commander';
import type { BatchResult } from '../../../src-shared/commands/changes.ts';
import { printBatch } from './batch-output.ts';
import { addSettingFlags, overridesOf, positiveNumber } from './flags.ts';
import { withEngine, type CommonFlags } from './session.ts';

interface ChangeFlags extends CommonFlags {
  dryRun?: boolean;
  bake?: 'track' | 'album';
  batch?: number;
}

function undoAdvice({ batch }: BatchResult): string | undefined {
  return batch === null ? undefined : `To take it back: evengain undo --batch ${batch}`;
}

async function change(name: 'apply' | 'clear' | 'unbake', paths: string[], flags: ChangeFlags): Promise<void> {
  const args = { selection: { paths }, settings: overridesOf(flags), dryRun: flags.dryRun };
  const result = await withEngine(
    flags,
    (engine, signal) =>
      name === 'apply' ? engine.call(name, { ...args, bake: flags.bake }, signal) : engine.call(name, args, signal),
    { willScan: name !== 'clear' },
  );
  await printBatch(result, flags, undoAdvice(result));
}

async function undo(paths: string[], flags: ChangeFlags): Promise<void> {
  const selection = paths.length > 0 ? { paths } : undefined;
  const args = { selection, batch: flags.batch, settings: overridesOf(flags), dryRun: flags.dryRun };
  await printBatch(await withEngine(flags, (engine, signal) => engine.call('undo', args, signal)), flags);
}

export function addChangeCommands(program: Command): void {
  const add = (name: string, description: string): Command =>
    addSettingFlags(
      program
        .command(name)
        .description(description)
        .option('--dry-run', "list each field's old and new value, and write nothing"),
    );
  const addChange = (name: 'apply' | 'clear' | 'unbake', description: string): Command =>
    add(name, description)
      .argument('<path...>', 'files, or folders taken recursively')
      .action((paths: string[], _: unknown, command: Command) => change(name, paths, command.optsWithGlobals()));

  addChange('apply', 'scan, then write gain tags').addOption(
    new Option(
      '--bake <gain>',
      'also change the level of MP3, AAC, Vorbis and Opus audio itself, without loss',
    ).choices(['track', 'album']),
  );
  addChange('clear', 'remove gain tags (can be undone)');
  addChange('unbake', 'take out gain that Evengain, mp3gain, aacgain or mp3rgain baked into the audio');
  add('undo', 'revert the newest change not yet undone, or that of these files')
    .argument('[path...]', 'files, or folders taken recursively')
    .option('--batch <id>', 'revert this batch, as `history` lists it', positiveNumber)
    .action((paths: string[], _: unknown, command: Command) => undo(paths, command.optsWithGlobals()));
}
