import { runCommandLine } from './program.ts';

/** On a machine with much memory V8 lets garbage pile up to four times what is in use, which a NAS cannot spare. */
const THRIFTY_HEAP = ['--heap-growing-percent=30', '--semi-space-growth-factor=1'];
/** New flags make V8 turn down its cached code, so they wait until that is loaded. */
const AFTER_START_MS = 750;

setTimeout(() => {
  for (const flag of THRIFTY_HEAP) process.getBuiltinModule('node:v8').setFlagsFromString(flag);
}, AFTER_START_MS).unref();

void runCommandLine(process.argv.slice(2), async (flags) => (await import('./open-app.ts')).openApp(flags));
