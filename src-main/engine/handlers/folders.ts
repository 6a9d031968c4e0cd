import { opendir } from 'node:fs/promises';
import type { folderCommands } from '../../../src-shared/commands/library.ts';
import { Problem } from '../../../src-shared/problem.ts';
import type { FolderView } from '../../../src-shared/views.ts';
import { describeError, errorCode } from '../../base/errors.ts';
import { batchesOf, pacer } from '../../base/pacing.ts';
import { realPathAsync } from '../../base/real-path.ts';
import type { Folder } from '../../library/store/folders.ts';
import { literalGlob } from '../../scan/admission.ts';
import { browse } from '../../scan/browse.ts';
import { saveSettings } from './app.ts';
import type { Handlers, Services } from '../services.ts';

async function readableFolder(given: string): Promise<string> {
  try {
    const path = await realPathAsync(given);
    await (await opendir(path)).close();
    return path;
  } catch (error) {
    const cause = errorCode(error) === 'ENOTDIR' ? 'It is a file: add the folder that holds it.' : describeError(error);
    throw new Problem('failed', `${given} cannot be added. ${cause}`);
  }
}

export function folderHandlers(services: Services): Handlers<typeof folderCommands> {
  const { library, background, libraryChanged } = services;
  const viewOf = (folder: Folder): FolderView => ({ ...folder, trackCount: library.folders.trackCount(folder.id) });
  return {
    'folders.list': () => library.folders.all().map(viewOf),
    'folders.leftOut': ({ id, offset, limit = Infinity }) => {
      const folders = library.folders.all().filter((folder) => id === undefined || folder.id === id);
      const all = library.unscanned.within(folders.map(({ path }) => path));
      return { total: all.length, rows: all.slice(offset, offset + limit) };
    },
    'folders.browse': ({ path }) => browse(path),

    'folders.add': async (args) => {
      const path = await readableFolder(args.path);
      const folder = library.folders.add(path);
      background.request([path], false);
      libraryChanged();
      return viewOf(folder);
    },

    'folders.remove': async ({ id }) => {
      const folder = library.folders.all().find((candidate) => candidate.id === id);
      if (folder) await background.abandon(folder.path);
      const pace = pacer();
      for (const ids of batchesOf(library.tracks.idsInFolder(id), 250)) {
        library.tracks.remove(ids);
        await pace();
      }
      library.folders.remove(id);
      libraryChanged();
      return null;
    },

    'folders.exclude': async (args) => {
      const path = await realPathAsync(args.path).catch(() => args.path);
      saveSettings(services, { exclude: [...new Set([...library.settings.get().exclude, literalGlob(path)])] });
      return null;
    },

    'folders.rescan': ({ id }) => {
      const folders = library.folders.all().filter((folder) => id === undefined || folder.id === id);
      background.request(
        folders.map((folder) => folder.path),
        false,
      );
      return null;
    },
  };
}
