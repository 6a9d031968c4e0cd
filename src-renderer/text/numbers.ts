import { roundTo, toDb } from '../../src-shared/decibels.ts';

/** Stands for a figure that does not exist, such as the loudness of silence. */
const NO_FIGURE = '–';

/** With a real minus sign. */
export function decimal(value: number, decimals = 1): string {
  return roundTo(value, decimals).toFixed(decimals).replace('-', '−');
}

export function signed(value: number, decimals = 1): string {
  return (roundTo(value, decimals) > 0 ? '+' : '') + decimal(value, decimals);
}

function figure(value: number | null | undefined, spell: (value: number) => string): string {
  return typeof value === 'number' && Number.isFinite(value) ? spell(value) : NO_FIGURE;
}

export function gainText(db: number | null | undefined, decimals = 1): string {
  return figure(db, (value) => `${signed(value, decimals)}\u00a0dB`);
}

/** A size in dB that has no direction. What is above zero never reads as zero. */
export function amountText(db: number): string {
  return `${decimal(db > 0 ? Math.max(0.01, db) : db, db < 0.1 ? 2 : 1)}\u00a0dB`;
}

export function loudnessText(lufs: number | null | undefined): string {
  return figure(lufs, (value) => `${decimal(value)}\u00a0LUFS`);
}

export function rangeText(lu: number | null | undefined): string {
  return figure(lu, (value) => `${decimal(value)}\u00a0LU`);
}

/** A linear peak in dB of full scale. */
export function peakText(peak: number | null | undefined): string {
  return gainText(toDb(peak ?? 0));
}

/** A linear peak as tags spell it. */
export function peakTagText(peak: number | null | undefined): string {
  return figure(peak, (value) => value.toFixed(6));
}

export function countText(count: number): string {
  return count.toLocaleString('en');
}

/** "1 track", "1,204 tracks". */
export function counted(count: number, noun: string): string {
  return `${countText(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** "640 kB", "2.4 GB", in the powers of 1,000 that drives are sold by. */
export function sizeText(bytes: number): string {
  const units = ['kB', 'MB', 'GB', 'TB'];
  let [size, unit] = [bytes / 1000, 0];
  while (size >= 999.5 && unit < units.length - 1) [size, unit] = [size / 1000, unit + 1];
  return `${decimal(size, size < 9.95 ? 1 : 0)}\u00a0${units[unit]}`;
}

/** "3:07", "1:02:45". */
export function clockText(seconds: number | null | undefined): string {
  return figure(seconds, (value) => {
    const whole = Math.round(value);
    const two = (part: number): string => String(Math.floor(part) % 60).padStart(2, '0');
    const head = whole < 3600 ? Math.floor(whole / 60) : `${Math.floor(whole / 3600)}:${two(whole / 60)}`;
    return `${head}:${two(whole)}`;
  });
}

/** "40 seconds", "48 minutes", "3 hours", "12 days". */
export function spanText(seconds: number): string {
  if (seconds < 90) return counted(Math.max(1, Math.round(seconds)), 'second');
  if (seconds < 2 * 3600) return counted(Math.round(seconds / 60), 'minute');
  if (seconds < 3 * 86400) return counted(Math.round(seconds / 3600), 'hour');
  return counted(Math.round(seconds / 86400), 'day');
}
