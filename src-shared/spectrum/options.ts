import { BAND_SPACINGS } from '../iso-bands.ts';

export const FFT_SIZES = [128, 256, 512, 1024, 2048, 4096, 8192, 16384] as const;
export const OVERLAP_RANGE_PERCENT = { min: 0, max: 95 } as const;
export const WINDOWS = ['hann', 'hamming', 'blackman', 'bartlett', 'rectangular'] as const;
/** Fractions of an octave, or the FFT's own bins. */
export const BANDINGS = [...BAND_SPACINGS, 'bins'] as const;

export type WindowName = (typeof WINDOWS)[number];
export type Banding = (typeof BANDINGS)[number];

export interface SpectrumOptions {
  fftSize: (typeof FFT_SIZES)[number];
  overlapPercent: number;
  window: WindowName;
  bands: Banding;
}

export const DEFAULT_SPECTRUM: SpectrumOptions = { fftSize: 4096, overlapPercent: 50, window: 'hann', bands: '1/3' };
