import { Problem } from './problem.ts';

/** A number that a slider or a flag sets. */
export interface Quantity {
  name: string;
  unit: string;
  min: number;
  max: number;
  default: number;
  /** How far a control moves at a time. Values between steps are as good. */
  step: number;
}

/** Returns the value, if it is in range. */
export function checked({ name, unit, min, max }: Quantity, value: number): number {
  if (value >= min && value <= max) return value;
  throw new Problem('usage', `${name} must be from ${min} to ${max} ${unit}, not ${value}.`);
}
