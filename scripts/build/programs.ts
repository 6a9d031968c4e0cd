import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import { build, type BuildOptions } from 'esbuild';
import manifest from '../../package.json' with { type: 'json' };
import { builtFile, packageRoot } from '../../src-main/base/installation.ts';
import { licensesOf } from './licenses.ts';
import type { Products } from './publish.ts';

/** What package.json calls a dependency is loaded at run time. All else is bundled. */
const EXTERNAL = Object.keys(manifest.dependencies);

const OPTIONAL = ['@napi-rs/xattr'].filter((name) => existsSync(join(packageRoot, 'node_modules', name)));

/** With what those load in turn. */
const LOADED = [...EXTERNAL, '@msgpack/msgpack', ...OPTIONAL];

const COMMON_JS: BuildOptions = { format: 'cjs', outExtension: { '.js': '.cjs' } };

const BUNDLES: BuildOptions[] = [
  // Node spends a millisecond on each ES module, in every thread. In one CommonJS file, `import()` stays lazy.
  {
    ...COMMON_JS,
    entryPoints: { cli: 'src-main/hosts/cli/main.ts', worker: 'src-main/worker/main.ts' },
    define: { 'import.meta.filename': '__filename', 'import.meta.dirname': '__dirname' },
    logOverride: { 'empty-import-meta': 'error' },
  },
  {
    entryPoints: { desktop: 'src-main/hosts/desktop/main.ts' },
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
    // Bundled CommonJS packages ask for Node's own modules with `require`.
    banner: { js: "const require = process.getBuiltinModule('module').createRequire(import.meta.url);" },
  },
  { entryPoints: { evengain: 'src-main/hosts/cli/launcher.ts' }, target: 'node20' },
  // A sandboxed preload script must be one CommonJS file.
  { ...COMMON_JS, entryPoints: { preload: 'src-main/hosts/desktop/preload.ts' } },
];

/** All that runs on Node or in Electron. */
export async function buildPrograms(): Promise<Products> {
  const results = await Promise.all(
    BUNDLES.map((bundle) =>
      build({
        absWorkingDir: packageRoot,
        outdir: builtFile(),
        bundle: true,
        minify: true,
        format: 'esm',
        platform: 'node',
        target: 'node24',
        external: ['electron', ...EXTERNAL],
        legalComments: 'none',
        ...bundle,
        metafile: true,
        write: false,
      }),
    ),
  );
  const files = results.flatMap(({ outputFiles }) => outputFiles);
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const products: Products = new Map(files.map(({ path, contents }) => [relative(builtFile(), path), contents]));
  return products.set('licenses/engine.txt', licensesOf([...inputs, ...LOADED.map((name) => `node_modules/${name}`)]));
}
