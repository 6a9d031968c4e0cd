import { clamp } from '../../src-shared/decibels.ts';
import { clockText, decimal } from '../text/numbers.ts';

/** Places in a plot run from 0 to 1: from left to right, and from bottom to top. */
export interface Point {
  x: number;
  y: number;
}

export interface Tick {
  at: number;
  text: string;
}

/** The side of the square that a plot's SVG draws in. */
export const PLOT_UNITS = 1000;
const TIME_STEPS_SECONDS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600];
const MOST_TIME_TICKS = 9;

function coordinates({ x, y }: Point): string {
  return `${(clamp(x, 0, 1) * PLOT_UNITS).toFixed(1)} ${((1 - clamp(y, 0, 1)) * PLOT_UNITS).toFixed(1)}`;
}

/** A null breaks the line. */
export function linePath(points: (Point | null)[]): string {
  return points.map((point, index) => (point ? (points[index - 1] ? 'L' : 'M') + coordinates(point) : '')).join('');
}

/** The area between two lines that both run from left to right. */
export function areaPath(upper: Point[], lower: Point[]): string {
  return upper.length > 0 ? `${linePath([...upper, ...lower.toReversed()])}Z` : '';
}

/** A scale of levels that holds `low` and `high`, with a tick every `step` dB. */
export function levelScale(low: number, high: number, step: number): { ticks: Tick[]; placeOf(level: number): number } {
  const bottom = Math.floor(low / step) * step;
  const steps = Math.max(1, Math.ceil((high - bottom) / step));
  return {
    ticks: Array.from({ length: steps + 1 }, (_, index) => ({
      at: index / steps,
      text: decimal(bottom + index * step, 0),
    })),
    placeOf: (level) => (level - bottom) / (steps * step),
  };
}

export function timeTicks(durationSeconds: number): Tick[] {
  const least = durationSeconds / MOST_TIME_TICKS;
  const step = TIME_STEPS_SECONDS.find((seconds) => seconds >= least) ?? Math.ceil(least / 3600) * 3600;
  return Array.from({ length: Math.floor(durationSeconds / step) + 1 }, (_, index) => ({
    at: (index * step) / durationSeconds,
    text: clockText(index * step),
  }));
}

export function columnAt(seconds: number, columnSeconds: number, columns: number): number {
  return Math.min(columns - 1, Math.floor(seconds / columnSeconds));
}
