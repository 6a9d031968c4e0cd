import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ExportedFile, ExportResult } from '../../../src-shared/commands/export.ts';
import { EXPORT_CHOICES, type ExportChoices } from '../../../src-shared/export-values.ts';
import { printBatch } from './batch-output.ts';
import { effectOptions, effectsOf } from './effect-flags.ts';
import { addSettingFlags, overridesOf } from './flags.ts';
import { type CommonFlags, withEngine } from './session.ts';
import { plural } from './terminal-text.ts';

interface ExportFlags extends CommonFlags, ExportChoices {
  out: string;
  overwrite?: boolean;
}

function folder(text: string): string {
  if (text === '') throw new InvalidArgumentError('Give a folder.');
  return text;
}

function choice(flags: string, help: string, choices: readonly string[]): Option {
  return new Option(flags, help).choices(choices).default(choices[0]);
}

/** Puts a copy's figures and notes into its `reason`, which the text output prints behind the file's name. */
function withRemarks(file: ExportedFile, hasLimiter: boolean): ExportedFile {
  const { gain, limitedBy, limitedPercent, clippedSamples, notes = [] } = file;
  if (gain === undefined) return file;
  const limiting = hasLimiter
    ? `limited by up to ${limitedBy?.toFixed(2)} dB, ${limitedPercent}% of the time`
    : `limited by ${limitedBy?.toFixed(2)} dB to avoid clipping`;
  const figures = [
    `${gain > 0 ? '+' : ''}${gain.toFixed(2)} dB`,
    ...(limitedBy ? [limiting] : []),
    ...(clippedSamples ? [`${plural(clippedSamples, 'sample')} clipped`] : []),
  ];
  return { ...file, reason: [figures.join(', '), ...notes].join('; ') };
}

function limitingSummary({ counts, limited }: ExportResult): string | undefined {
  if (limited.files > 0) return `${plural(limited.files, 'file')} limited, by ${limited.mostDb.toFixed(2)} dB at most.`;
  return counts.written > 0 ? 'Nothing was limited.' : undefined;
}

async function exportPaths(paths: string[], flags: ExportFlags): Promise<void> {
  const { out, format, gain, quality, overwrite } = flags;
  const effects = effectsOf(flags);
  const args = { selection: { paths }, out, format, gain, quality, effects, overwrite, settings: overridesOf(flags) };
  const result = await withEngine(flags, (engine, signal) => engine.call('export', args, signal));
  const files = flags.json ? result.files : result.files.map((file) => withRemarks(file, effects.limiter !== 'off'));
  await printBatch({ ...result, files }, flags, limitingSummary(result));
}

export function addExportCommand(program: Command): void {
  const command = program
    .command('export')
    .description('write levelled copies; the originals are never changed')
    .argument('<path...>', 'files, or folders taken recursively')
    .requiredOption('--out <dir>', 'the folder for the copies', folder)
    .addOption(choice('--format <format>', 'the format of the copies', EXPORT_CHOICES.format))
    .addOption(choice('--quality <quality>', 'for MP3, Opus and AAC', EXPORT_CHOICES.quality))
    .addOption(choice('--gain <gain>', 'the gain that goes into the audio', EXPORT_CHOICES.gain));
  for (const option of effectOptions()) command.addOption(option);
  command.option('--overwrite', 'replace files in the output folder, though never an original');
  addSettingFlags(command).action((paths: string[]) => exportPaths(paths, command.optsWithGlobals()));
}
