import { join } from 'node:path';
import { build } from 'vite';
import { packageRoot } from '../../src-main/base/installation.ts';
import { licensesOf } from './licenses.ts';
import type { Products } from './publish.ts';

export async function buildInterface(): Promise<Products> {
  const root = join(packageRoot, 'src-renderer');
  const result = await build({
    root,
    logLevel: 'warn',
    build: { write: false, rolldownOptions: { checks: { bundlerTimings: false } } },
  });
  const files = [result].flat().flatMap((bundle) => ('output' in bundle ? bundle.output : []));
  const inputs = files.flatMap((file) =>
    file.type === 'chunk' ? file.moduleIds : file.originalFileNames.map((name) => join(root, name)),
  );
  const products: Products = new Map(
    files.map((file) => [`renderer/${file.fileName}`, file.type === 'chunk' ? file.code : file.source]),
  );
  return products.set('licenses/interface.txt', licensesOf(inputs));
}
