import type { Format } from '../../../src-shared/formats.ts';
import type { TagLibHost } from './taglib-host.ts';
import { viewOf, type Reader, type Version, type View } from './view.ts';

/** TagLib mistakes these formats for others. */
const UNREADABLE: Format[] = ['matroska', 'tak'];
/** WebAssembly memory never shrinks, so an instance that a huge cover has grown beyond this is let go. */
const MAX_KEPT_BYTES = 96 * 1024 * 1024;

export class TagLibReader implements Reader {
  readonly name = 'TagLib';
  #loading: Promise<TagLibHost> | undefined;

  async read({ path, file }: Version, format: Format): Promise<View | null> {
    if (UNREADABLE.includes(format)) return null;
    const host = await (this.#loading ??= import('./taglib-host.ts').then(({ loadTagLib }) => loadTagLib()));
    try {
      const tags = host.open(file, /\.\w+$/.exec(path ?? '')?.[0] ?? '');
      const pictures = tags.getPictures().map((picture): [string, unknown] => ['picture', picture]);
      return viewOf(tags.getFormat(), [...Object.entries(tags.getProperties()), ...pictures]);
    } catch (error) {
      // After a trap, the instance's memory cannot be trusted with the next file.
      if (error instanceof WebAssembly.RuntimeError) this.#loading = undefined;
      throw error;
    } finally {
      if (host.memoryBytes() > MAX_KEPT_BYTES) this.#loading = undefined;
    }
  }
}
