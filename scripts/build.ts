import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { builtFile, packageRoot } from '../src-main/base/installation.ts';
import { filesMatching, publish } from './build/publish.ts';

interface Part {
  /** Patterns in the checkout. */
  inputs: string[];
  /** Patterns in `dist`. */
  outputs: string[];
  make(outputs: string[]): Promise<void>;
}

const COMMON_INPUTS = ['package.json', 'package-lock.json', 'scripts/build*.ts', 'scripts/build/*'];

const PARTS: Record<string, Part> = {
  kernels: {
    inputs: ['src-main/*/kernels/**'],
    outputs: ['kernels/*'],
    make: async () => (await import('./build-kernels.ts')).buildKernels(),
  },
  programs: {
    inputs: ['src-main/**', 'src-shared/**'],
    outputs: ['*.{js,cjs}', 'chunks/*', 'licenses/engine.txt'],
    make: async (outputs) => publish(await (await import('./build/programs.ts')).buildPrograms(), outputs),
  },
  interface: {
    inputs: ['src-renderer/**', 'src-shared/**'],
    outputs: ['renderer/**', 'licenses/interface.txt'],
    make: async (outputs) => publish(await (await import('./build/interface.ts')).buildInterface(), outputs),
  },
};

function digestOf(patterns: string[], folder: string): string {
  const digest = createHash('sha256');
  for (const path of filesMatching(patterns, folder)) digest.update(relative(folder, path)).update(readFileSync(path));
  return digest.digest('hex');
}

/** Makes a part, unless its sources and its products are what they were when it was last made. */
async function refresh(name: string, { inputs, outputs, make }: Part): Promise<void> {
  const stampName = `.${name}.stamp`;
  const sources = digestOf([...COMMON_INPUTS, ...inputs], packageRoot);
  const stamp = (): string => sources + digestOf(outputs, builtFile());
  if (existsSync(builtFile(stampName)) && readFileSync(builtFile(stampName), 'utf8') === stamp()) return;
  await make(outputs);
  publish(new Map([[stampName, stamp()]]), []);
}

// Under a test runner, Vite would otherwise build for development.
process.env.NODE_ENV = 'production';
const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
for (const name of asked) {
  const part = PARTS[name];
  if (!part) throw new Error(`There is no part called ${name}. Choose from ${Object.keys(PARTS).join(', ')}.`);
  await refresh(name, part);
}
