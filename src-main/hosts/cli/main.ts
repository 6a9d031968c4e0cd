import { runCommandLine } from './program.ts';

await runCommandLine(process.argv.slice(2), async (flags) => (await import('./open-app.ts')).openApp(flags));
