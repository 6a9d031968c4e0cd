import { clamp, toDb } from './decibels.ts';

export const METER_WINDOW_SECONDS = 0.1;
export const METER_FLOOR_DB = -60;
export const SEGMENT_COUNT = 20;
const SEGMENT_DB = -METER_FLOOR_DB / SEGMENT_COUNT;
/** A window above this counts as intense, and lights a yellow segment. */
export const INTENSE_DB = -12;
const RED_DB = -6;

export function meterDb(amplitude: number): number {
  return Math.max(METER_FLOOR_DB, toDb(amplitude));
}

export function energyOf(samples: Float32Array): number {
  let energy = 0;
  for (let index = 0; index < samples.length; index++) energy += samples[index]! * samples[index]!;
  return energy;
}

export function peakOf(samples: Float32Array): number {
  let peak = 0;
  for (let index = 0; index < samples.length; index++) {
    const size = Math.abs(samples[index]!);
    if (size > peak) peak = size;
  }
  return peak;
}

/** A segment is lit once the level is above its lower edge. */
export function litSegments(levelDb: number): number {
  return clamp(Math.ceil((levelDb - METER_FLOOR_DB) / SEGMENT_DB), 0, SEGMENT_COUNT);
}

/** Segment 0 is the lowest. */
export function segmentColour(segment: number): 'green' | 'yellow' | 'red' {
  const lowerEdgeDb = METER_FLOOR_DB + segment * SEGMENT_DB;
  if (lowerEdgeDb >= RED_DB) return 'red';
  return lowerEdgeDb >= INTENSE_DB ? 'yellow' : 'green';
}
