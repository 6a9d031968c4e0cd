// The equalizer's filters. The engine runs them and the interface draws them.
import { fromDb, toDb } from './decibels.ts';
import { type EqualizerBand, equalizerBands, type EqualizerSettings } from './effects-equalizer.ts';

/** (1 + b1/z + b2/z²) / (1 + a1/z + a2/z²), times `scale`. */
export interface Biquad {
  scale: number;
  b1: number;
  b2: number;
  a1: number;
  a2: number;
}

export interface Cascade {
  gainDb: number;
  sections: Biquad[];
}

/** s² + s × width + radius², with frequencies warped for the bilinear transform. */
type Quadratic = { radius: number; width: number };

/** By the centre of a band, what is left of a shelf at its edge has fallen to 2 to the minus this. */
const STEEPNESS = { smooth: 2.5, flat: 7 };
const SOLVER_ROUNDS = 24;
/** A smaller step is not worth a filter. */
const SMALLEST_STEP_DB = 0.005;
/** Of the sample rate. The warp has no value at one half. */
const HIGHEST_FREQUENCY = 0.499;

function warp(hz: number, sampleRate: number): number {
  return Math.tan((Math.PI * hz) / sampleRate);
}

function bilinear(zeros: Quadratic, poles: Quadratic, scale: number): Biquad {
  const transform = ({ radius, width }: Quadratic): [number, number, number] => {
    const leading = 1 + width + radius ** 2;
    return [leading, (2 * (radius ** 2 - 1)) / leading, (1 - width + radius ** 2) / leading];
  };
  const [b0, b1, b2] = transform(zeros);
  const [a0, a1, a2] = transform(poles);
  return { scale: (scale * b0) / a0, b1, b2, a1, a2 };
}

function octavesOf({ lowHz, highHz }: EqualizerBand): number {
  return Math.log2(highHz / lowHz);
}

/** Has half its gain a quarter of the band from the centre, and a fifth at the edges. */
function bell(band: EqualizerBand, gainDb: number, sampleRate: number): Biquad {
  const radius = warp(band.centreHz, sampleRate);
  const warpSlope = ((Math.PI * band.centreHz) / sampleRate) * (radius + 1 / radius);
  const width = radius * warpSlope * 2 * Math.sinh((Math.LN2 * octavesOf(band)) / 4);
  const root = fromDb(gainDb / 2);
  return bilinear({ radius, width: width * root }, { radius, width: width / root }, 1);
}

/** Raises all above the edge: Butterworth zeros and poles, on circles either side of it. */
function shelf(edge: number, stepDb: number, sections: number): Biquad[] {
  if (Math.abs(stepDb) < SMALLEST_STEP_DB) return [];
  const spread = fromDb(stepDb / (4 * sections));
  return Array.from({ length: sections }, (_, index) => {
    const damping = 2 * Math.sin((Math.PI * (2 * index + 1)) / (4 * sections));
    const circle = (radius: number): Quadratic => ({ radius, width: radius * damping });
    return bilinear(circle(edge / spread), circle(edge * spread), spread ** 4);
  });
}

export function responseDb({ gainDb, sections }: Cascade, hz: number, sampleRate: number): number {
  const angle = (2 * Math.PI * hz) / sampleRate;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const power = (c1: number, c2: number): number => ((1 + c2) * cos + c1) ** 2 + ((1 - c2) * sin) ** 2;
  let amplitude = 1;
  for (const { scale, b1, b2, a1, a2 } of sections) amplitude *= scale * Math.sqrt(power(b1, b2) / power(a1, a2));
  return gainDb + toDb(amplitude);
}

/**
 * One shelf at each edge between two bands, so that equal neighbours have no ripple between them. A larger step gets a
 * steeper shelf. Returns a function from the levels of the stairs to their filters.
 */
function staircase(
  bands: EqualizerBand[],
  gainsDb: number[],
  steepness: number,
  sampleRate: number,
): (levelsDb: number[]) => Cascade {
  const edges = bands.slice(1).map((band, index) => {
    const order = (steepness + Math.abs(gainsDb[index + 1]! - gainsDb[index]!) / 6) / octavesOf(band);
    return { warped: warp(band.lowHz, sampleRate), sections: Math.ceil(order / 2) };
  });
  return (levelsDb) => ({
    gainDb: levelsDb[0]!,
    sections: edges.flatMap(({ warped, sections }, index) =>
      shelf(warped, levelsDb[index + 1]! - levelsDb[index]!, sections),
    ),
  });
}

/** Gentle shelves spill into their neighbours, so the stairs are moved until the curve meets every slider. */
function throughSliders(bands: EqualizerBand[], gainsDb: number[], sampleRate: number): Cascade {
  const build = staircase(bands, gainsDb, STEEPNESS.smooth, sampleRate);
  let levelsDb = gainsDb;
  for (let round = 0; round < SOLVER_ROUNDS; round++) {
    const cascade = build(levelsDb);
    levelsDb = levelsDb.map((levelDb, index) => {
      const hz = Math.min(bands[index]!.centreHz, sampleRate / 2);
      return levelDb + gainsDb[index]! - responseDb(cascade, hz, sampleRate);
    });
  }
  return build(levelsDb);
}

/** Minimum-phase filters, which add no delay and no echo ahead of a sound. Bands beyond the audio's range are left out. */
export function designEqualizer({ layout, shape, gainsDb }: EqualizerSettings, sampleRate: number): Cascade {
  const highestHz = sampleRate * HIGHEST_FREQUENCY;
  const bands = equalizerBands(layout).filter(({ lowHz }) => lowHz < highestHz);
  if (layout === 'three-band' || shape === 'flat')
    return staircase(bands, gainsDb, STEEPNESS.flat, sampleRate)(gainsDb);
  if (shape === 'smooth') return throughSliders(bands, gainsDb.slice(0, bands.length), sampleRate);
  const sections = bands.flatMap((band, index) =>
    gainsDb[index] !== 0 && band.centreHz < highestHz ? [bell(band, gainsDb[index]!, sampleRate)] : [],
  );
  return { gainDb: 0, sections };
}
