import { dataDirOf } from '../../base/data-dir.ts';
import { packageRoot } from '../../base/installation.ts';
import { endLike, runInPlace } from './child-program.js';
import { downloadRuntime, findRuntime, hasDisplay } from './electron-runtime.ts';
import { say } from './output.ts';
import { serve } from './serve.ts';
import type { CommonFlags } from './session.ts';

/** A runtime that fails this soon never showed a window: it lacks a system library, say, or a usable sandbox. */
const START_UP_MS = 10_000;

/** Runs the desktop app to its end. If the app cannot start, returns the reason. */
async function runDesktop({ dataDir }: CommonFlags): Promise<string | null> {
  if (!hasDisplay()) return 'There is no display for the Electron window';
  const runtime = findRuntime() ?? (await downloadRuntime(() => say('Downloading Electron, this once...')));
  if (!runtime) return "Electron's runtime could not be downloaded";
  const args = [packageRoot, ...(dataDir ? [`--data-dir=${dataDirOf(dataDir)}`] : [])];
  // Editors that are built on Electron leave this set in their terminals.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const startMs = performance.now();
  const ending = await runInPlace(runtime, args, { env }).catch(() => null);
  const hasFailed = ending?.status !== 0 && !ending?.stoppedBy && performance.now() - startMs < START_UP_MS;
  if (!ending || hasFailed) return 'Electron could not start';
  endLike(ending);
  return null;
}

/** Opens the window, or else serves the same interface. */
export async function openApp(flags: CommonFlags): Promise<void> {
  const obstacle = await runDesktop(flags);
  if (obstacle === null) return;
  say(`${obstacle}, so the interface is served instead. Open this address in a browser:`);
  await serve(flags);
}
