import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync } from 'node:fs';
import { Worker } from 'node:worker_threads';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'];

export interface Share {
  /** The folder that is served. */
  root: string;
  link: { megabytesPerSecond: number; requestMs: number };
  /** How much of the share the kernel may keep in memory. */
  memoryBytes: number;
}

export interface ShareSetup extends Share {
  device: number;
  /** The bytes fetched and sent so far. */
  traffic: Float64Array;
}

export function canMountShare(): boolean {
  return process.platform === 'linux' && process.getuid?.() === 0 && existsSync('/dev/fuse');
}

/** Mounts an imitation of a network share with FUSE, for as long as `work` takes. */
export async function withShare<T>(
  share: Share,
  mountPoint: string,
  work: (traffic: () => { fetched: number; sent: number }) => Promise<T>,
): Promise<T> {
  const device = openSync('/dev/fuse', 'r+');
  try {
    const options = 'fd=3,rootmode=40000,user_id=0,group_id=0,default_permissions,noatime';
    execFileSync('mount', ['-i', '-t', 'fuse', '-o', options, 'evengain-bench', mountPoint], {
      stdio: ['ignore', 'ignore', 'inherit', device],
    });
    const traffic = new Float64Array(new SharedArrayBuffer(16));
    const workerData: ShareSetup = { ...share, device, traffic };
    const ended = once(new Worker(new URL('serve.ts', import.meta.url), { workerData }), 'exit');
    const unmount = (): unknown => execFileSync('umount', ['--force', '--lazy', '--no-canonicalize', mountPoint]);
    // A benchmark that is stopped leaves no dead mount behind.
    const stop = (signal: string): void => {
      unmount();
      process.kill(process.pid, signal);
    };
    for (const signal of STOP_SIGNALS) process.once(signal, stop);
    try {
      return await Promise.race([
        work(() => ({ fetched: traffic[0]!, sent: traffic[1]! })),
        ended.then(unmountedEarly),
      ]);
    } finally {
      for (const signal of STOP_SIGNALS) process.off(signal, stop);
      unmount();
      await ended;
    }
  } finally {
    closeSync(device);
  }
}

function unmountedEarly(): never {
  throw new Error('The share was unmounted.');
}
