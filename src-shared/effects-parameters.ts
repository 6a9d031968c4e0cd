// The kinds of parameter that an effect can declare. The schema, the flags and the controls each handle every kind.
import { equalizerBands, type EqualizerSettings } from './effects-equalizer.ts';
import { Problem } from './problem.ts';
import { checked, type Quantity } from './quantity.ts';

interface Described {
  /** The control's label, and the parameter's name in error messages. */
  name: string;
  /** The flag of `evengain export`, without its dashes. */
  flag: string;
  /** The flag's line in `--help`. */
  help: string;
}

export interface NumberParameter extends Described, Quantity {
  kind: 'number';
  /** The line under the control's label. */
  hint: string;
}

export interface ChoiceParameter extends Described {
  kind: 'choice';
  /** The hint of the chosen value stands under the control's label. */
  choices: Record<string, { name: string; hint: string }>;
  default: string;
}

export interface SwitchParameter extends Described {
  kind: 'switch';
  hint: string;
  default: false;
}

/** A gain for each band of the spectrum, or null for none. `--FLAG` sets ISO bands, and `--FLAG-shape` their shape. */
export interface BandsParameter extends Described {
  kind: 'bands';
  hint: string;
  /** A second flag, which sets bass, mid and treble in place of ISO bands. */
  threeBandFlag?: string;
  default: null;
}

export type Parameter = NumberParameter | ChoiceParameter | SwitchParameter | BandsParameter;

interface ValueByKind {
  number: number;
  choice: string;
  switch: boolean;
  bands: EqualizerSettings | null;
}

export type ValuesOf<Parameters extends Record<string, Parameter>> = {
  -readonly [Key in keyof Parameters]: Parameters[Key] extends { choices: infer Choices }
    ? keyof Choices
    : ValueByKind[Parameters[Key]['kind']];
};

function checkBands({ layout, gainsDb }: EqualizerSettings): void {
  const bands = equalizerBands(layout);
  if (gainsDb.length !== bands.length) {
    throw new Problem('usage', `This equalizer has ${bands.length} bands, not ${gainsDb.length}.`);
  }
  bands.forEach((band, index) => checked(band, gainsDb[index]!));
}

/** Throws a usage Problem if a value, which has the parameter's type, is out of range. */
export function checkRange(parameter: Parameter, value: unknown): void {
  if (parameter.kind === 'number') checked(parameter, value as number);
  if (parameter.kind === 'bands' && value) checkBands(value as EqualizerSettings);
}
