import { globSync, mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import asc from 'assemblyscript/asc';
import { builtFile, packageRoot } from '../src-main/base/installation.ts';

const FLAGS = ['-O3', '--runtime', 'stub', '--noAssert', '--use', 'abort=', '--enable', 'simd,relaxed-simd'];

/** Compiles each `kernels/<name>.kernel.ts` to `dist/kernels/<name>.wasm`. */
export async function buildKernels(): Promise<void> {
  mkdirSync(builtFile('kernels'), { recursive: true });
  for (const entry of globSync('src-main/*/kernels/*.kernel.ts', { cwd: packageRoot })) {
    const output = join('dist', 'kernels', `${basename(entry, '.kernel.ts')}.wasm`);
    const { error, stderr } = await asc.main([entry, '--baseDir', packageRoot, '--outFile', output, ...FLAGS]);
    if (error) throw new Error(`${entry} does not compile:\n${stderr.toString()}`);
  }
}

if (import.meta.main) await buildKernels();
