#!/usr/bin/env node
// The `evengain` command. It is bundled alone and must run on Node 20, where `cli.cjs` cannot.
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { findSpareNode, isNodeRecent, NO_RECENT_NODE } from './spare-node.js';

const HANDED_OVER = 'EVENGAIN_HANDED_OVER';

/** A launcher that is killed outright cannot pass that on, but its channel closes. No write may go on unseen. */
function followLauncher(): void {
  const end = (): true => process.kill(process.pid, 'SIGKILL');
  if (process.connected === false) end();
  process.on('disconnect', end);
  process.channel?.unref();
}

function runHere(): void {
  if (process.env[HANDED_OVER]) followLauncher();
  const { directory } = process.getBuiltinModule('module').enableCompileCache();
  // Worker threads take the cache from the environment alone.
  if (directory) process.env.NODE_COMPILE_CACHE ??= directory;
  createRequire(import.meta.url)('./cli.cjs');
}

async function handOver(): Promise<void> {
  const node = process.env[HANDED_OVER] ? undefined : findSpareNode();
  if (!node) throw new Error(NO_RECENT_NODE);
  const { endLike, runInPlace } = await import('./child-program.js');
  const ending = await runInPlace(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    env: { ...process.env, [HANDED_OVER]: '1' },
  });
  endLike(ending);
}

if (isNodeRecent) runHere();
else {
  await handOver().catch((error: Error) => {
    console.error(`evengain: ${error.message}`);
    process.exitCode = 1;
  });
}
