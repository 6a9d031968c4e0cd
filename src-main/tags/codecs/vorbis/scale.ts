import { refusal } from '../../refusals.ts';
import type { PackedNumber } from './setup.ts';

// All values of a file's codebooks are whole multiples of one unit, which encoders set to 1. A bake gives them another
// unit, and picks one with so few binary digits that no number has to be rounded. That matters three times over:
// - Values that cancel still give exactly 0. Stereo coupling flips a channel's sign when 0 becomes slightly more.
// - Tremor, which keeps eight binary places, gets no offset in the many values that are 0.
// - The unit can be read from the header, so the old numbers come back from the steps alone.

export const VORBIS_STEP_DB = 1 / 256;

/** §9.2.2: a sign, 10 bits of exponent and 21 of mantissa. */
const MANTISSA_BITS = 21;
const MANTISSA_RANGE = 2 ** MANTISSA_BITS;
const EXPONENT_BIAS = 788;
const SIGN = 2 ** 31;
/** libvorbis holds an exponent within this, either way. */
const MAX_EXPONENT = 63;

/**
 * A unit is a whole number from here up to twice this, times a power of two. Neighbours are then at most 0.078 dB
 * apart, and the largest number of libvorbis's codebooks, 8379, still fits its mantissa when multiplied.
 */
const LEAST_DIGITS = 112;
/** With smaller units, Tremor's eight binary places distort the audio. */
const LOWEST_LEVEL = levelOf({ odd: 1, exponent: -4 });
/** Tremor's values overflow at 2^23, and the largest of libvorbis are over 2^13 units. */
const HIGHEST_LEVEL = levelOf({ odd: 1, exponent: 8 });

/** The number `odd` × 2^`exponent`. */
export interface Dyadic {
  odd: number;
  exponent: number;
}

function dyadic(whole: number, exponent: number): Dyadic {
  const zeros = 31 - Math.clz32(whole & -whole);
  return { odd: whole >> zeros, exponent: exponent + zeros };
}

function valueOf({ odd, exponent }: Dyadic): number {
  return odd * 2 ** exponent;
}

function exponentOf(packed: number): number {
  return Math.floor((packed % SIGN) / MANTISSA_RANGE) - EXPONENT_BIAS;
}

/** Without its sign. Null for zero. */
function unpacked(packed: number): Dyadic | null {
  const mantissa = packed % MANTISSA_RANGE;
  return mantissa === 0 ? null : dyadic(mantissa, exponentOf(packed));
}

function greatestDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestDivisor(b, a % b);
}

/** The largest number of which all of these, and the unit of the earlier links if there is one, are whole multiples. */
export function commonUnit(numbers: PackedNumber[], earlier: Dyadic | null): Dyadic | null {
  return numbers.reduce((unit, { packed }) => {
    const number = unpacked(packed);
    if (!unit || !number) return unit ?? number;
    return { odd: greatestDivisor(unit.odd, number.odd), exponent: Math.min(unit.exponent, number.exponent) };
  }, earlier);
}

/** How many steps a unit lies above 1. */
export function levelOf(unit: Dyadic): number {
  return Math.round((20 * Math.log10(valueOf(unit))) / VORBIS_STEP_DB);
}

/** The units next below and next above a level. */
function unitsAround(level: number): Dyadic[] {
  const wanted = 10 ** ((level * VORBIS_STEP_DB) / 20);
  const exponent = Math.floor(Math.log2(wanted / LEAST_DIGITS));
  const digits = Math.floor(wanted / 2 ** exponent);
  return [dyadic(digits, exponent), dyadic(digits + 1, exponent)];
}

/** The steps nearest to those wanted that lead from this unit to another. It rounds up only as far as `most`. */
export function nearestSteps(unit: Dyadic, wanted: number, most: number): number {
  const level = levelOf(unit);
  const [below, above] = unitsAround(level + wanted).map((each) => levelOf(each) - level) as [number, number];
  return above - wanted < wanted - below && above <= Math.max(most, wanted) ? above : below;
}

/** Refuses steps that lead to no unit, and a unit that could not be returned to. */
export function unitAfter(unit: Dyadic, steps: number): Dyadic {
  const isInRange = (level: number): boolean => level >= LOWEST_LEVEL && level <= HIGHEST_LEVEL;
  if (unit.odd >= 2 * LEAST_DIGITS || !isInRange(levelOf(unit))) throw inexact();
  const level = levelOf(unit) + steps;
  if (!isInRange(level)) {
    throw refusal('Players with an integer Vorbis decoder would play so large a change wrong. Export a copy instead.');
  }
  const found = unitsAround(level).find((each) => levelOf(each) === level);
  if (!found) throw inexact();
  return found;
}

function inexact(): Error {
  return refusal("This file's Vorbis codebooks cannot be scaled exactly, so a bake would distort it. Export a copy.");
}

/** The mantissa keeps its length, in which encoders differ, so that scaling back gives the same bits. */
function rescaled(packed: number, from: Dyadic, to: Dyadic): number {
  const number = unpacked(packed);
  if (!number) return packed;
  const odd = (number.odd / from.odd) * to.odd;
  const spareBits = odd < MANTISSA_RANGE ? Math.clz32(odd) - Math.clz32(packed % MANTISSA_RANGE) : -1;
  const exponent = number.exponent - from.exponent + to.exponent - spareBits;
  if (spareBits < 0 || Math.max(Math.abs(exponent), Math.abs(exponentOf(packed))) > MAX_EXPONENT) throw inexact();
  return (packed >= SIGN ? SIGN : 0) + (exponent + EXPONENT_BIAS) * MANTISSA_RANGE + (odd << spareBits);
}

/** A copy of the setup header in which the numbers have another unit. */
export function withUnit(packet: Buffer, numbers: PackedNumber[], from: Dyadic, to: Dyadic): Buffer {
  const result = Buffer.from(packet);
  for (const { bit, packed } of numbers) {
    const flipped = packed ^ rescaled(packed, from, to);
    for (let i = 0; i < 32; i++) result[(bit + i) >> 3]! ^= ((flipped >>> i) & 1) << ((bit + i) & 7);
  }
  return result;
}
