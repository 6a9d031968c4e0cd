import { parseArgs } from 'node:util';

export type Launch = { kind: 'window'; dataDir: string | undefined } | { kind: 'command-line'; args: string[] };

/** Chromium's own switches, which an AppImage's start script or a user puts before the command. */
const RUNTIME_SWITCH = /^--(no-sandbox|ozone-platform|disable-gpu)\b/;

const OPTIONS = {
  'data-dir': { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'V' },
} as const;

/**
 * A command, `--help` or `--version` asks for the command line; any other switch is left to Chromium. Where a bare
 * Electron runs the app, the first argument that is no switch is the app's folder.
 */
export function parseLaunch(given: string[], isBareElectron: boolean): Launch {
  const own = isBareElectron ? given.slice(given.findIndex((arg) => !arg.startsWith('-')) + 1) : given;
  const args = own.filter((arg) => !RUNTIME_SWITCH.test(arg));
  const { values, positionals } = parseArgs({ args, options: OPTIONS, strict: false });
  if (positionals.length > 0 || values.help || values.version) return { kind: 'command-line', args };
  return { kind: 'window', dataDir: typeof values['data-dir'] === 'string' ? values['data-dir'] : undefined };
}
