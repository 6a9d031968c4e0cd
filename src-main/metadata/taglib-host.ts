// taglib-wasm's own host opens a path for writing, which moves the file's change time on macOS, and reads it past any
// cache. Its parts take any file system, but the package does not export them, so its version is pinned.

import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { WasiFileHandle as TagFile } from '../../node_modules/taglib-wasm/dist/src/runtime/wasi-adapter/file-handle.js';
import type { WasiFileHandle } from '../../node_modules/taglib-wasm/dist/src/runtime/wasi-fs-provider.js';
import { createWasiImports } from '../../node_modules/taglib-wasm/dist/src/runtime/wasi-host.js';
import type { ByteSource } from '../base/byte-source.ts';

/** An instance of TagLib's WASI build, which reads a piece at a time. The other build holds four copies of a file. */
export interface TagLibHost {
  open(file: ByteSource, extension: string): TagFile;
  memoryBytes(): number;
}

function readOnlyHandle(file: ByteSource): WasiFileHandle {
  let position = 0;
  const refuse = (): never => {
    throw new Error('TagLib may only read.');
  };
  return {
    readSync(target) {
      const bytes = file.read(position, target.length);
      target.set(bytes);
      position += bytes.length;
      return bytes.length || null;
    },
    seekSync(offset, whence) {
      const sought = offset + [0, position, file.size][whence]!;
      if (sought < 0) throw new RangeError('TagLib seeks before the start of the file.');
      return (position = sought);
    },
    writeSync: refuse,
    truncateSync: refuse,
    close() {},
  };
}

export async function loadTagLib(): Promise<TagLibHost> {
  const folder = dirname(createRequire(import.meta.filename).resolve('taglib-wasm'));
  let current: ByteSource | undefined;
  const wasi = createWasiImports(
    {
      get buffer(): ArrayBuffer {
        return memory.buffer;
      },
    },
    {
      preopens: { '/': '/' },
      fs: { openSync: () => readOnlyHandle(current!), readFile, isNotFoundError: () => false },
    },
  );
  const { instance } = await WebAssembly.instantiate(await readFile(join(folder, 'taglib-wasi.wasm')), {
    wasi_snapshot_preview1: wasi,
    './wasi_snapshot_preview1': wasi,
  });
  const { exports } = instance;
  const memory = exports.memory as WebAssembly.Memory;
  (exports._initialize as (() => void) | undefined)?.();
  const module = { ...exports, malloc: exports.tl_malloc, free: exports.tl_free };

  return {
    open(file, extension) {
      const tags = new TagFile(module as ConstructorParameters<typeof TagFile>[0]);
      current = file;
      try {
        tags.loadFromPath(`/file.${extension}`);
      } finally {
        current = undefined;
      }
      return tags;
    },
    memoryBytes: () => memory.buffer.byteLength,
  };
}
