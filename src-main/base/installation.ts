import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

function findPackageRoot(folder: string): string {
  const isRoot = existsSync(join(folder, 'package.json')) || dirname(folder) === folder;
  return isRoot ? folder : findPackageRoot(dirname(folder));
}

/** The checkout, the installed package or the app's asar archive. */
export const packageRoot: string = findPackageRoot(import.meta.dirname);

/** A product of `npm run build`. */
export function builtFile(...parts: string[]): string {
  return join(packageRoot, 'dist', ...parts);
}

/** The real location of a file that cannot be used from inside an asar archive, such as a program. */
export function unpacked(path: string): string {
  return path.replace(/\.asar(?=[\\/])/, '.asar.unpacked');
}

/** An engine that runs from source has workers that do too. The tests ask for bundled ones, which start much faster. */
export const workerEntry: string =
  import.meta.filename.endsWith('.ts') && !process.env.EVENGAIN_BUNDLED_WORKERS
    ? join(packageRoot, 'src-main', 'worker', 'main.ts')
    : builtFile('worker.cjs');

export function packageVersion(): string {
  return (JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')) as { version: string }).version;
}

/** Compiles a kernel that the build made from a `kernels/<name>.kernel.ts` file. */
export function compileKernel(name: string): WebAssembly.Module {
  return new WebAssembly.Module(readFileSync(builtFile('kernels', `${name}.wasm`)));
}
