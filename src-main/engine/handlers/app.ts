import { availableParallelism } from 'node:os';
import type { appCommands } from '../../../src-shared/commands/app.ts';
import { isInvalidated } from '../../../src-shared/setting-values.ts';
import type { Overrides, Settings } from '../../../src-shared/settings.ts';
import { packageVersion } from '../../base/installation.ts';
import type { Handlers, Services } from '../services.ts';

export function saveSettings({ library, events, background, libraryChanged }: Services, change: Overrides): Settings {
  const before = library.settings.get();
  library.settings.save(change);
  const settings = library.settings.get();
  events.emit({ type: 'settings', settings });
  libraryChanged();
  const hasNewDecoder = isInvalidated('decoder', before, settings);
  if (hasNewDecoder || isInvalidated('scan', before, settings)) {
    background.request(library.folders.paths(), !hasNewDecoder);
  }
  return settings;
}

export function appHandlers(services: Services): Handlers<typeof appCommands> {
  const { library, jobs, events, dataDir } = services;
  return {
    'app.info': () => ({
      version: packageVersion(),
      platform: process.platform,
      dataDir,
      cores: availableParallelism(),
    }),
    'settings.get': () => library.settings.get(),
    'settings.set': (change) => saveSettings(services, change),
    'view.get': ({ key }) => library.settings.recall(`view.${key}`),
    'view.set': ({ key, value }) => {
      library.settings.remember(`view.${key}`, value);
      return null;
    },
    'activities.list': () => jobs.list(),
    'activities.pause': ({ id, paused }) => {
      jobs.get(id)?.setPaused(paused);
      return null;
    },
    'activities.cancel': ({ id }) => {
      jobs.get(id)?.cancel();
      return null;
    },
    'notices.list': () => events.notices,
    'notices.dismiss': ({ id }) => {
      events.dismiss(id);
      return null;
    },
  };
}
