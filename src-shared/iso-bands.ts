/** ISO 266 takes its labels from the preferred numbers of ISO 3. This is one decade of the finest series, R80. */
const PREFERRED_NUMBERS = [
  100, 103, 106, 109, 112, 115, 118, 122, 125, 128, 132, 136, 140, 145, 150, 155, 160, 165, 170, 175, 180, 185, 190,
  195, 200, 206, 212, 218, 224, 230, 236, 243, 250, 258, 265, 272, 280, 290, 300, 307, 315, 325, 335, 345, 355, 365,
  375, 387, 400, 412, 425, 437, 450, 462, 475, 487, 500, 515, 530, 545, 560, 580, 600, 615, 630, 650, 670, 690, 710,
  730, 750, 775, 800, 825, 850, 875, 900, 925, 950, 975,
];
const STEPS_PER_DECADE = PREFERRED_NUMBERS.length;
/** 20 Hz and 20 kHz, in steps of R80 from 1 kHz. */
const LOWEST_STEP = -136;
const HIGHEST_STEP = 104;

/** In octaves, coarsest first. */
export const BAND_SPACINGS = ['1', '2/3', '1/3', '1/6', '1/12', '1/24'] as const;
export type BandSpacing = (typeof BAND_SPACINGS)[number];

const STEPS_PER_BAND: Record<BandSpacing, number> = { '1': 24, '2/3': 16, '1/3': 8, '1/6': 4, '1/12': 2, '1/24': 1 };

export interface IsoBand {
  /** The preferred frequency that names the band, such as 31.5. */
  hz: number;
  centreHz: number;
  lowHz: number;
  highHz: number;
}

function exactHz(step: number): number {
  return 1000 * 10 ** (step / STEPS_PER_DECADE);
}

function preferredHz(step: number): number {
  const decade = Math.floor(step / STEPS_PER_DECADE);
  return (PREFERRED_NUMBERS[step - decade * STEPS_PER_DECADE]! * 10 ** (decade + 2)) / 10;
}

/** The bands whose centres lie from 20 Hz to 20 kHz, lowest first. Each one's upper edge is the next one's lower. */
export function isoBands(spacing: BandSpacing): IsoBand[] {
  const width = STEPS_PER_BAND[spacing];
  const bands: IsoBand[] = [];
  for (let step = Math.ceil(LOWEST_STEP / width) * width; step <= HIGHEST_STEP; step += width) {
    bands.push({
      hz: preferredHz(step),
      centreHz: exactHz(step),
      lowHz: exactHz(step - width / 2),
      highHz: exactHz(step + width / 2),
    });
  }
  return bands;
}

/** A frequency as an axis or a slider shows it: `31.5`, `1.25k`. */
export function shortHz(hz: number): string {
  return hz < 1000 ? String(hz) : `${hz / 1000}k`;
}
