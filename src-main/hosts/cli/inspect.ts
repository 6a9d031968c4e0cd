import { Option, type Command } from 'commander';
import { roundTo } from '../../../src-shared/decibels.ts';
import {
  BANDINGS,
  DEFAULT_SPECTRUM,
  FFT_SIZES,
  OVERLAP_RANGE_PERCENT,
  WINDOWS,
  type SpectrumOptions,
} from '../../../src-shared/spectrum/options.ts';
import { addSettingFlags, decimal, overridesOf } from './flags.ts';
import { printLines } from './output.ts';
import { withEngine, type CommonFlags } from './session.ts';

type InspectFlags = CommonFlags & Pick<SpectrumOptions, 'window' | 'bands'> & { fftSize: string; overlap: number };

/** Figures in JSON have as many decimals as the peak in a tag. */
const JSON_DECIMALS = 6;

function rounded(_: string, value: unknown): unknown {
  return typeof value === 'number' ? roundTo(value, JSON_DECIMALS) : value;
}

async function inspect(path: string, flags: InspectFlags): Promise<void> {
  const fftSize = Number(flags.fftSize) as SpectrumOptions['fftSize'];
  const spectrum = { fftSize, overlapPercent: flags.overlap, window: flags.window, bands: flags.bands };
  const args = { path, spectrum, settings: overridesOf(flags) };
  const report = await withEngine(flags, (engine, signal) => engine.call('inspect.file', args, signal));
  if (flags.json) return printLines([JSON.stringify(report, rounded)]);
  const { inspectionLines } = await import('./inspect-text.ts');
  return printLines(inspectionLines(report));
}

export function addInspectCommand(program: Command): void {
  const { fftSize, overlapPercent, window, bands } = DEFAULT_SPECTRUM;
  const command = program
    .command('inspect')
    .description('show loudness over time, clipping, the sound meter and the spectrum of one file')
    .argument('<file>', 'any audio file; it is not added to the library')
    .addOption(
      new Option('--fft-size <points>', 'length of each frame of the spectrum')
        .choices(FFT_SIZES.map(String))
        .default(String(fftSize)),
    )
    .option('--overlap <percent>', 'how far the frames overlap', decimal(OVERLAP_RANGE_PERCENT), overlapPercent)
    .addOption(new Option('--window <name>', 'the window over each frame').choices(WINDOWS).default(window))
    .addOption(new Option('--bands <octaves>', 'width of the ISO bands, or raw bins').choices(BANDINGS).default(bands));
  addSettingFlags(command).action((path: string) => inspect(path, command.optsWithGlobals()));
}
