import { sep } from 'node:path';
import type { TagLib } from 'taglib-wasm';
import type { Format } from '../../../src-shared/formats.ts';
import { viewOf, type Reader, type Version, type View } from './view.ts';

/** TagLib mistakes these formats for others. */
const UNREADABLE: Format[] = ['matroska', 'tak'];

/** The WASI build reads a file through its path, a piece at a time. The other build holds four copies of it in memory. */
export class TagLibReader implements Reader {
  readonly name = 'TagLib';
  #loading: Promise<TagLib> | undefined;

  async read({ path }: Version, format: Format): Promise<View | null> {
    // TagLib takes every backslash for a separator, and might open another file.
    if (path === null || UNREADABLE.includes(format) || (sep === '/' && path.includes('\\'))) return null;
    this.#loading ??= import('taglib-wasm').then(({ TagLib }) => TagLib.initialize({ forceWasmType: 'wasi' }));
    try {
      const file = await (await this.#loading).open(path);
      try {
        const pictures = file.getPictures().map((picture): [string, unknown] => ['picture', picture]);
        return viewOf(file.getFormat(), [...Object.entries(file.properties()), ...pictures]);
      } finally {
        file.dispose();
      }
    } catch (error) {
      // After a trap, the instance's memory cannot be trusted with the next file.
      if (error instanceof WebAssembly.RuntimeError) this.#loading = undefined;
      throw error;
    }
  }
}
