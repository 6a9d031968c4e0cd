import * as z from 'zod';
import type { Activity, Notice } from '../events.ts';
import { overridesSchema, type Settings } from '../settings.ts';
import { byId, none } from './arguments.ts';
import { command } from './command.ts';

export interface AppInfo {
  version: string;
  platform: string;
  dataDir: string;
  cores: number;
}

const viewKey = z.string().min(1).max(64);

export const appCommands = {
  'app.info': command<AppInfo>()(none),
  'settings.get': command<Settings>()(none),
  'settings.set': command<Settings>()(overridesSchema),

  /** What an interface wants to remember, such as its sort order or its window's bounds. Null if never set. */
  'view.get': command<unknown>()(z.strictObject({ key: viewKey })),
  'view.set': command<null>()(z.strictObject({ key: viewKey, value: z.json() })),

  'activities.list': command<Activity[]>()(none),
  /** The files in hand are finished first. */
  'activities.pause': command<null>()(byId.extend({ paused: z.boolean() })),
  'activities.cancel': command<null>()(byId),

  'notices.list': command<Notice[]>()(none),
  'notices.dismiss': command<null>()(byId),
};
