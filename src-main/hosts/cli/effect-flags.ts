import { InvalidArgumentError, Option } from 'commander';
import {
  BAND_GAIN,
  EQUALIZER_SHAPES,
  EQUALIZER_SPACINGS,
  type EqualizerSettings,
  THREE_BAND_PRESETS,
} from '../../../src-shared/effects-equalizer.ts';
import type { BandsParameter, Parameter } from '../../../src-shared/effects-parameters.ts';
import { ALL_PARAMETERS, type EffectSettings } from '../../../src-shared/effects.ts';
import { isoBands } from '../../../src-shared/iso-bands.ts';
import { decimal } from './flags.ts';

type Sliders = Omit<EqualizerSettings, 'shape'>;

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

function bandOptions({ flag, threeBandFlag, help }: BandsParameter): Option[] {
  const bands = new Option(`--${flag} <hz:db,...>`, `${help}, each from ${BAND_GAIN.min} to ${BAND_GAIN.max} dB`);
  const shape = new Option(`--${flag}-shape <shape>`, 'the shape of those bands');
  const options = [bands.argParser(isoSliders), shape.choices(EQUALIZER_SHAPES).default(EQUALIZER_SHAPES[0])];
  if (!threeBandFlag) return options;
  const presets = Object.keys(THREE_BAND_PRESETS).join(', ');
  const threeBands = new Option(`--${threeBandFlag} <preset>`, `three bands: BASS,MID,TREBLE in dB, or ${presets}`);
  return [...options, threeBands.argParser(threeBandSliders).conflicts(bands.attributeName())];
}

function optionsOf(parameter: Parameter): Option[] {
  const { flag, help } = parameter;
  switch (parameter.kind) {
    case 'number': {
      const { min, max, unit } = parameter;
      const option = new Option(`--${flag} <${unit.toLowerCase()}>`, `${help}, from ${min} to ${max} ${unit}`);
      return [option.argParser(decimal(parameter)).default(parameter.default)];
    }
    case 'choice':
      return [
        new Option(`--${flag} <${flag}>`, help).choices(Object.keys(parameter.choices)).default(parameter.default),
      ];
    case 'switch':
      return [new Option(`--${flag}`, help)];
    case 'bands':
      return bandOptions(parameter);
  }
}

function valueOf(parameter: Parameter, flags: object): unknown {
  const [value, shape, threeBands] = optionsOf(parameter).map((option): unknown =>
    Reflect.get(flags, option.attributeName()),
  );
  if (parameter.kind !== 'bands') return value ?? parameter.default;
  const sliders = (value ?? threeBands) as Sliders | undefined;
  return sliders ? { ...sliders, shape } : parameter.default;
}

export function effectOptions(): Option[] {
  return ALL_PARAMETERS.flatMap(([, parameter]) => optionsOf(parameter));
}

/** The effects among a command's parsed flags. */
export function effectsOf(flags: object): EffectSettings {
  return Object.fromEntries(
    ALL_PARAMETERS.map(([key, parameter]) => [key, valueOf(parameter, flags)]),
  ) as EffectSettings;
}
