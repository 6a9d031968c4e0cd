// npm run prove             proves the last commit: a fresh clone, the packed app and the npm package (on Linux)
// npm run prove -- PROGRAM  uses an installed or packed Evengain, on any system
import { resolve } from 'node:path';
import { exercise } from './exercise.ts';
import { proveFreshClone } from './fresh-clone.ts';
import { proveNpmPackage } from './npm-package.ts';
import { provePackedApp } from './packed-app.ts';
import { proving } from './processes.ts';
import { newFolder, openWorkshop } from './workshop.ts';

const [program, ...switches] = process.argv.slice(2);
if (program) {
  const installed = { argv: [resolve(program), ...switches], cwd: newFolder(), env: process.env };
  await proving(`${program} works`, () => exercise(installed));
} else {
  const workshop = await openWorkshop();
  await proveFreshClone(workshop);
  await provePackedApp(workshop);
  await proveNpmPackage(workshop);
}
