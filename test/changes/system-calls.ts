import childProcess from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const WRITING_CALLS = [
  [fs, ['writeSync', 'fsyncSync', 'ftruncateSync', 'futimesSync', 'renameSync', 'rmSync']],
  [childProcess, ['spawnSync']],
];

/**
 * Runs `work` with `intercept(name, proceed, args)` in the place of every call that can change a file. The product has
 * no hook for this, and needs none.
 */
export async function intercepting(intercept, work) {
  const originals = WRITING_CALLS.flatMap(([module, names]) => names.map((name) => [module, name, module[name]]));
  let isInside = false;
  for (const [module, name, original] of originals) {
    module[name] = (...args) => {
      if (isInside) return original(...args);
      isInside = true;
      try {
        return intercept(name, (...others) => original(...(others.length > 0 ? others : args)), args);
      } finally {
        isInside = false;
      }
    };
  }
  syncBuiltinESMExports();
  try {
    return await work();
  } finally {
    for (const [module, name, original] of originals) module[name] = original;
    syncBuiltinESMExports();
  }
}

/** Runs `work`, and `act` just before its first call of this name. */
export function beforeFirst(name, act, work) {
  let isDone = false;
  return intercepting((called, proceed) => {
    if (called === name && !isDone) {
      isDone = true;
      act();
    }
    return proceed();
  }, work);
}

export const systemError = (code) => Object.assign(new Error(code), { code });

/** The ways in which a file is written, and a request that takes each. */
export const ROUTES = {
  'in place': { fixture: 'mp3_v23.mp3', options: {} },
  'through a copy': { fixture: 'mp3_none.mp3', options: {} },
  'back over a hard link': { fixture: 'mp3_none.mp3', options: { settings: { hardLinks: 'keep' } }, isLinked: true },
  'with a bake': { fixture: 'mp3_v23.mp3', options: { bake: 'track', settings: { keepMtime: true } } },
};
