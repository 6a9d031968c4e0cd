import { parseLaunch } from './launch.ts';

// Electron holds back `ready`, and with it Chromium's windows and its need of a display, until this module has run to
// its end. So the command line runs wholly before that, and nothing here may wait for `ready`.
const launch = parseLaunch(process.argv.slice(1), Boolean(process.defaultApp));
if (launch.kind === 'window') (await import('./lifecycle.ts')).startApp(launch.dataDir);
else await (await import('./command-line.ts')).runAndExit(launch.args);
