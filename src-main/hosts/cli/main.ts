import { runCommandLine } from './program.ts';

await runCommandLine(process.argv.slice(2), () => Promise.resolve());
