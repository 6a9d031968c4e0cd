import { join } from 'node:path';
import { build } from 'esbuild';
import { builtFile, packageRoot } from '../src-main/base/installation.ts';
import { buildKernels } from './build-kernels.ts';

await buildKernels();
await build({
  entryPoints: {
    cli: join(packageRoot, 'src-main/hosts/cli/main.ts'),
    worker: join(packageRoot, 'src-main/worker/main.ts'),
  },
  outdir: builtFile(),
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node22',
  external: ['electron', 'better-sqlite3', 'taglib-wasm'],
  // Bundled CommonJS packages ask for Node's own modules with `require`.
  banner: { js: "const require = process.getBuiltinModule('module').createRequire(import.meta.url);" },
});
