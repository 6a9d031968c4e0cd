// npm run prove                     proves the last commit: a fresh clone, the packages and other systems (on Linux)
// npm run prove -- --other-systems  runs this checkout under Wine and qemu, and nothing else
// npm run prove -- PROGRAM          uses an installed or packed Evengain, on any system
import { resolve } from 'node:path';
import { packageRoot } from '../../src-main/base/installation.ts';
import { exercise } from './exercise.ts';
import { proveFreshClone } from './fresh-clone.ts';
import { proveNpmPackage } from './npm-package.ts';
import { proveOtherSystems } from './other-systems/other-systems.ts';
import { provePackedApp } from './packed-app.ts';
import { proving, run } from './processes.ts';
import { newFolder, openWorkshop } from './workshop.ts';

const [program, ...switches] = process.argv.slice(2);
if (program === '--other-systems') {
  await run({ argv: [process.execPath, 'scripts/build.ts'], cwd: packageRoot, env: process.env });
  await proveOtherSystems(packageRoot);
} else if (program) {
  const installed = { argv: [resolve(program), ...switches], cwd: newFolder(), env: process.env };
  await proving(`${program} works`, () => exercise(installed));
} else {
  const workshop = await openWorkshop();
  await proveFreshClone(workshop);
  await proveOtherSystems(workshop.clone);
  await provePackedApp(workshop);
  await proveNpmPackage(workshop);
}
