import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  CEILING_RANGE_DBTP,
  DEFAULT_SETTINGS,
  JOBS_RANGE,
  SETTING_CHOICES,
  TARGET_RANGE_LUFS,
  type Settings,
} from '../../../src-shared/setting-values.ts';

interface Range {
  min: number;
  max: number;
}

/** Accepts a typographic minus and a decimal comma, as pasted from a document or typed in much of the world. */
export function decimal({ min, max }: Range): (text: string) => number {
  return (text) => {
    const plain = text.trim().replace('−', '-').replace(',', '.');
    const value = /^[+-]?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : NaN;
    if (!(value >= min && value <= max)) throw new InvalidArgumentError(`Give a number from ${min} to ${max}.`);
    return value;
  };
}

export function wholeNumber({ min, max }: Range): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : NaN;
    const range = max === Number.MAX_SAFE_INTEGER ? `of ${min} or more` : `from ${min} to ${max}`;
    if (!(value >= min && value <= max)) throw new InvalidArgumentError(`Give a whole number ${range}.`);
    return value;
  };
}

export const positiveNumber = wholeNumber({ min: 1, max: Number.MAX_SAFE_INTEGER });

function choice(name: keyof typeof SETTING_CHOICES, help: string): Option {
  const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return new Option(`--${flag} <value>`, `${help}; ${DEFAULT_SETTINGS[name]} unless saved otherwise`).choices(
    SETTING_CHOICES[name],
  );
}

function collect(glob: string, earlier: string[] = []): string[] {
  if (glob === '') throw new InvalidArgumentError('Give a pattern such as "Podcasts" or "*.wav".');
  return [...earlier, glob];
}

/** None has a default of commander's, since a flag that is not given leaves the saved setting in force. */
function settingOptions(): Option[] {
  return [
    choice('algorithm', 'ReplayGain 2 or 1'),
    new Option('--target <lufs>', 'loudness to reach, from -30 to -5; -18 is 89 dB').argParser(
      decimal(TARGET_RANGE_LUFS),
    ),
    choice('albumBy', 'what makes an album'),
    new Option('--per-disc', 'treat each disc as an album'),
    new Option('--no-per-disc', 'keep the discs of an album together'),
    choice('albumLevel', "an album's loudness: of all its audio, or of its loudest track"),
    choice('clip', 'which gains are lowered to keep the true peak under the ceiling'),
    new Option('--ceiling <dbtp>', 'highest true peak for clip protection').argParser(decimal(CEILING_RANGE_DBTP)),
    choice('peak', 'the peak that goes into tags'),
    choice('mono', 'measure mono as heard on two speakers, or as one channel'),
    choice('opus', 'the tags that Opus files get'),
    choice('keyCase', 'letter case of tag keys'),
    choice('soundCheck', "Apple's Sound Check"),
    new Option('--keep-mtime', 'keep modification times'),
    new Option('--no-keep-mtime', 'let modification times change'),
    choice('hardLinks', 'what to do with a file that has several names'),
    choice('unfinished', 'what to do with a file that may still be arriving'),
    new Option('--exclude <glob>', 'leave out matching files and folders; may be repeated').argParser(collect),
    new Option('--jobs <count>', 'number of workers; one per core unless saved otherwise').argParser(
      wholeNumber(JOBS_RANGE),
    ),
  ];
}

export function addSettingFlags(command: Command): Command {
  for (const option of settingOptions()) command.addOption(option.helpGroup('Settings, for this run alone:'));
  return command;
}

/** The settings among a command's parsed flags. */
export function overridesOf(flags: object): Partial<Settings> {
  return Object.fromEntries(Object.entries(flags).filter(([name]) => Object.hasOwn(DEFAULT_SETTINGS, name)));
}
