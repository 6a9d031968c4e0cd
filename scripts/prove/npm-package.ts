import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { browse, exercise } from './exercise.ts';
import { proving, run } from './processes.ts';
import { newFolder, npm, type Workshop } from './workshop.ts';

async function proveInstall(source: string, env: NodeJS.ProcessEnv, isGlobal: boolean): Promise<void> {
  const prefix = newFolder();
  await run(
    npm(prefix, env),
    'install',
    ...(isGlobal ? ['--global', '--install-links'] : []),
    '--prefix',
    prefix,
    source,
  );
  const home = newFolder();
  const evengain = {
    argv: [join(prefix, isGlobal ? 'bin' : 'node_modules/.bin', 'evengain')],
    cwd: home,
    env: { ...env, HOME: home, XDG_DATA_HOME: undefined, XDG_STATE_HOME: undefined },
  };
  await exercise(evengain);
  assert.match(await browse(evengain, []), /^There is no display.*\n$/);
  for (const path of ['.local/share/evengain', '.local/state/evengain/evengain.log']) {
    assert(existsSync(join(home, path)), `${path} was not made.`);
  }
}

export async function proveNpmPackage({ clone, users }: Workshop): Promise<void> {
  const packed = newFolder();
  const tarball = await run(npm(clone, users[20]), 'pack', '--silent', '--pack-destination', packed);
  const sources = { 'the tarball': join(packed, tarball.trim()), 'a git address': `git+${pathToFileURL(clone)}` };
  for (const [index, [name, source]] of Object.entries(sources).entries()) {
    for (const [turn, [major, env]] of Object.entries(users).entries()) {
      // Each source and each Node is tried both ways, in four installs rather than eight.
      const isGlobal = index === turn;
      await proving(`${name} works on Node ${major}, installed ${isGlobal ? 'globally' : 'in a project'}`, () =>
        proveInstall(source, env, isGlobal),
      );
    }
  }
}
