import type * as z from 'zod';
import { appCommands } from './app.ts';
import { changeCommands } from './changes.ts';
import { exportCommands } from './export.ts';
import { folderCommands, libraryCommands } from './library.ts';
import { listenCommands } from './listen.ts';
import { reviewCommands } from './review.ts';

/** All that the engine can be asked, by any host. */
export const commands = {
  ...appCommands,
  ...folderCommands,
  ...libraryCommands,
  ...changeCommands,
  ...reviewCommands,
  ...listenCommands,
  ...exportCommands,
};

type Commands = typeof commands;
export type CommandName = keyof Commands;
export type ArgsOf<Name extends CommandName> = z.input<Commands[Name]['args']>;
export type ResultOf<Name extends CommandName> = Required<Commands[Name]>['result'];
