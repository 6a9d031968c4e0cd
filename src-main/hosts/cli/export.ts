import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ExportedFile, ExportResult } from '../../../src-shared/commands/export.ts';
import {
  BAND_GAIN,
  DEFAULT_EFFECTS,
  type EffectSettings,
  EQUALIZER_SHAPES,
  EQUALIZER_SPACINGS,
  type EqualizerSettings,
  LIMITERS,
  type Parameter,
  PARAMETERS,
  THREE_BAND_PRESETS,
} from '../../../src-shared/effects.ts';
import { EXPORT_CHOICES, type ExportChoices } from '../../../src-shared/export-values.ts';
import { isoBands } from '../../../src-shared/iso-bands.ts';
import { printBatch } from './batch-output.ts';
import { addSettingFlags, decimal, overridesOf } from './flags.ts';
import { type CommonFlags, withEngine } from './session.ts';
import { plural } from './terminal-text.ts';

type Sliders = Omit<EqualizerSettings, 'shape'>;

interface ExportFlags extends CommonFlags, ExportChoices {
  out: string;
  boost: number;
  limiter: EffectSettings['limiter'];
  brickwall: number;
  eq?: Sliders;
  tone?: Sliders;
  eqShape: EqualizerSettings['shape'];
  overwrite?: boolean;
}

/** `HZ:DB,HZ:DB,...` sets those bands of the coarsest spacing that has them all. `1.25k` is 1250 Hz. */
export function isoSliders(text: string): Sliders {
  const gains = new Map<number, number>();
  for (const pair of text.split(',')) {
    const [, number, kilo, db] = /^\s*(\d+\.?\d*)(k?)(?:Hz)?\s*:(.+)$/i.exec(pair) ?? [];
    if (db === undefined) throw new InvalidArgumentError('Give bands as HZ:DB, such as 63:4,125:2,8000:-1.5.');
    const hz = Number(kilo ? `${number}e3` : number);
    if (gains.has(hz)) throw new InvalidArgumentError(`${hz} Hz is given twice.`);
    gains.set(hz, decimal(BAND_GAIN)(db));
  }
  const named = [...gains.keys()];
  let labels: number[] = [];
  for (const layout of EQUALIZER_SPACINGS) {
    labels = isoBands(layout).map(({ hz }) => hz);
    if (named.every((hz) => labels.includes(hz))) return { layout, gainsDb: labels.map((hz) => gains.get(hz) ?? 0) };
  }
  const stray = named.find((hz) => !labels.includes(hz));
  throw new InvalidArgumentError(`${stray} Hz is no ISO band. The bands are ${labels.join(', ')}.`);
}

function threeBandSliders(text: string): Sliders {
  const presets = new Map(Object.entries(THREE_BAND_PRESETS));
  const preset = presets.get(text)?.gainsDb;
  if (!preset && text.split(',').length !== 3) {
    throw new InvalidArgumentError(`Give BASS,MID,TREBLE in dB, or one of ${[...presets.keys()].join(', ')}.`);
  }
  return { layout: 'three-band', gainsDb: preset ?? text.split(',').map(decimal(BAND_GAIN)) };
}

function folder(text: string): string {
  if (text === '') throw new InvalidArgumentError('Give a folder.');
  return text;
}

function choice(flags: string, help: string, choices: readonly string[]): Option {
  return new Option(flags, help).choices(choices).default(choices[0]);
}

function level(flag: string, help: string, parameter: Parameter): Option {
  return new Option(`${flag} <db>`, `${help}, from ${parameter.min} to ${parameter.max} ${parameter.unit}`)
    .argParser(decimal(parameter))
    .default(parameter.default);
}

/** What the JSON has in fields of its own, as the remark behind a file's line. */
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
  const { out, format, gain, quality, overwrite, limiter } = flags;
  const sliders = flags.eq ?? flags.tone;
  const equalizer = sliders ? { ...sliders, shape: flags.eqShape } : DEFAULT_EFFECTS.equalizer;
  const effects = { equalizer, boostDb: flags.boost, limiter, brickwallDb: flags.brickwall };
  const args = { selection: { paths }, out, format, gain, quality, effects, overwrite, settings: overridesOf(flags) };
  const result = await withEngine(flags, (engine, signal) => engine.call('export', args, signal));
  const files = flags.json ? result.files : result.files.map((file) => withRemarks(file, limiter !== 'off'));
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
    .addOption(choice('--gain <gain>', 'the gain that goes into the audio', EXPORT_CHOICES.gain))
    .addOption(level('--boost', 'more gain on top', PARAMETERS.boostDb))
    .addOption(choice('--limiter <limiter>', 'holds peaks down, in place of clip protection', LIMITERS))
    .addOption(level('--brickwall', "the limiter's highest peak", PARAMETERS.brickwallDb))
    .option('--eq <hz:db,...>', `ISO bands, each from ${BAND_GAIN.min} to ${BAND_GAIN.max} dB`, isoSliders)
    .addOption(choice('--eq-shape <shape>', 'the shape of those bands', EQUALIZER_SHAPES))
    .addOption(
      new Option(
        '--tone <preset>',
        `three bands: BASS,MID,TREBLE in dB, or ${Object.keys(THREE_BAND_PRESETS).join(', ')}`,
      )
        .argParser(threeBandSliders)
        .conflicts('eq'),
    )
    .option('--overwrite', 'replace files in the output folder, though never an original');
  addSettingFlags(command).action((paths: string[]) => exportPaths(paths, command.optsWithGlobals()));
}
