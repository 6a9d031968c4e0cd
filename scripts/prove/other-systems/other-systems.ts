import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { proving } from '../processes.ts';
import { openArm } from './qemu.ts';
import { install, type System } from './system.ts';
import { tour, type Findings } from './tour.ts';
import { openWindows } from './wine.ts';

/** The last digit of a gain tag. Decoders of lossy formats round differently on each processor. */
const TOLERANCE_DB = 0.01 + 1e-9;

const EMULATED = { 'Windows, under Wine': openWindows, 'ARM64 Linux, under qemu': openArm };

function thisSystem(checkout: string): System {
  const env = { EVENGAIN_FFMPEG: createRequire(import.meta.url)('@ffmpeg-installer/ffmpeg').path };
  return { node: [process.execPath], env, pathOf: (path) => path, app: install(checkout), isWindows: false };
}

function compare({ figures, digests }: Findings, wanted: Findings): void {
  assert.deepEqual(Object.keys(figures).sort(), Object.keys(wanted.figures).sort());
  for (const [name, figure] of Object.entries(figures)) {
    const here = wanted.figures[name] ?? NaN;
    assert(Math.abs(figure - here) <= TOLERANCE_DB, `${name} is ${figure} there, and ${here} here.`);
  }
  assert.deepEqual(digests, wanted.digests, 'The tagged files have other bytes there.');
}

async function proveOn(name: string, open: () => Promise<System>, wanted: Findings, mayRetry = true): Promise<void> {
  const system = await open().catch((error: Error) => {
    console.log(`skipped  ${name}: the emulator cannot be had here. ${error.message}`);
  });
  if (!system) return;
  try {
    const claim = `${name}: every command works, with the figures and bytes of this system`;
    return await proving(claim, async () => compare(await tour(system), wanted));
  } catch (error) {
    if (!mayRetry || !system.hasVanished?.()) throw new Error(`${name} failed.`, { cause: error });
  } finally {
    await system.close?.();
  }
  console.log(`again  ${name}: the emulator ended by itself`);
  return proveOn(name, open, wanted, false);
}

/** `checkout` must be installed and built. */
export async function proveOtherSystems(checkout: string): Promise<void> {
  const wanted = await tour(thisSystem(checkout));
  // Each gets to its end and closes its emulator, even if the other fails.
  const outcomes = await Promise.allSettled(
    Object.entries(EMULATED).map(([name, open]) => proveOn(name, () => open(checkout), wanted)),
  );
  const errors = outcomes.flatMap((outcome) => (outcome.status === 'rejected' ? [outcome.reason] : []));
  if (errors.length > 0) throw errors.length === 1 ? errors[0] : new AggregateError(errors);
}
