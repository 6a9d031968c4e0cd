import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  DECLARED_SETTINGS,
  flagNameOf,
  SETTINGS,
  type Range,
  type SettingDeclaration,
  type Settings,
} from '../../../src-shared/setting-values.ts';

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

function collect(glob: string, earlier: string[] = []): string[] {
  if (glob === '') throw new InvalidArgumentError('Give a pattern such as "Podcasts" or "*.wav".');
  return [...earlier, glob];
}

/** No option has a default of commander's, since a flag that is not given leaves the saved setting in force. */
function optionsOf(flag: string, setting: SettingDeclaration): Option[] {
  switch (setting.kind) {
    case 'choice': {
      const help = `${setting.help}; ${setting.default} unless saved otherwise`;
      return [new Option(`--${flag} <value>`, help).choices(setting.choices)];
    }
    case 'switch':
      return [new Option(`--${flag}`, setting.help), new Option(`--no-${flag}`, setting.helpWhenOff)];
    case 'number':
      return [new Option(`--${flag} <${setting.unit.toLowerCase()}>`, setting.help).argParser(decimal(setting.range))];
    case 'count':
      return [new Option(`--${flag} <count>`, setting.help).argParser(wholeNumber(setting.range))];
    case 'patterns':
      return [new Option(`--${flag} <glob>`, setting.help).argParser(collect)];
    case 'program':
      return [];
  }
}

export function addSettingFlags(command: Command): Command {
  const options = DECLARED_SETTINGS.flatMap(([name, setting]) => optionsOf(flagNameOf(name), setting));
  for (const option of options) command.addOption(option.helpGroup('Settings, for this run alone:'));
  return command;
}

/** The settings among a command's parsed flags. */
export function overridesOf(flags: object): Partial<Settings> {
  return Object.fromEntries(Object.entries(flags).filter(([name]) => Object.hasOwn(SETTINGS, name)));
}
