// Fetches other systems' programs into a cache outside the checkout. Nothing is installed, so nothing needs root.
import assert from 'node:assert/strict';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import lock from '../../../package-lock.json' with { type: 'json' };
import { run } from '../processes.ts';
import { newFolder } from '../workshop.ts';

const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'evengain-prove');
const DOWNLOAD_MS = 10 * 60 * 1000;

/** Debian 12's Wine 8 cannot start Node 24, so the packages are Debian 13's whichever Debian this is. */
export const SUITE = 'trixie';

export function tool(cwd: string, ...argv: string[]): Promise<string> {
  return run({ argv, cwd, env: process.env, timeoutMs: DOWNLOAD_MS });
}

/** `fill` works in a draft that gets its final name once it is whole, so a run that is cut short spoils nothing. */
export async function cached(name: string, fill: (draft: string, final: string) => Promise<unknown>): Promise<string> {
  const final = join(CACHE, name);
  if (existsSync(final)) return final;
  mkdirSync(CACHE, { recursive: true });
  const draft = mkdtempSync(join(CACHE, 'draft-'));
  try {
    await fill(draft, final);
    if (!existsSync(final)) renameSync(draft, final);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return final;
}

/** The version is the one that is locked for `lockedAs`. `npm install` would refuse a package of another platform. */
export function npmPackage(name: string, lockedAs = name): Promise<string> {
  const { version } = (lock.packages as Record<string, { version?: string }>)[`node_modules/${lockedAs}`] ?? {};
  assert(version, `${lockedAs} is not in package-lock.json.`);
  return cached(`${name.replace('/', '-')}-${version}`, async (draft) => {
    const folder = newFolder();
    const tarball = await tool(folder, 'npm', 'pack', '--silent', '--prefer-offline', `${name}@${version}`);
    await tool(draft, 'tar', '-xzf', join(folder, tarball.trim()), '--strip-components=1');
  });
}

/** Gives the arguments that make apt use the machine's own mirror for `SUITE`, with lists that are apart from the system's. */
async function prepareApt(): Promise<string[]> {
  const release = readFileSync('/etc/os-release', 'utf8');
  assert(process.arch === 'x64' && /^ID=debian$/m.test(release), 'This is not Debian on x64.');
  const apt = newFolder();
  const own = `Release: ${/^VERSION_CODENAME=(.*)$/m.exec(release)?.[1]}`;
  const mirrors = await tool(apt, 'apt-get', 'indextargets', '--no-release-info', '--format', '$(REPO_URI)', own);
  const source = `deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] ${mirrors.split('\n')[0]} ${SUITE} main`;
  for (const folder of ['lists/partial', 'cache', 'none']) mkdirSync(join(apt, folder), { recursive: true });
  writeFileSync(join(apt, 'sources.list'), `${source}\n`);
  writeFileSync(join(apt, 'status'), '');
  const places = {
    'Etc::SourceList': 'sources.list',
    'Etc::SourceParts': 'none',
    'State::Lists': 'lists',
    'State::status': 'status',
    Cache: 'cache',
  };
  const options = Object.entries(places).flatMap(([key, name]) => ['-o', `Dir::${key}=${join(apt, name)}`]);
  options.push('-qq', '-o', 'Acquire::Retries=2');
  await tool(apt, 'apt-get', ...options, 'update');
  return options;
}

let aptOptions: Promise<string[]> | undefined;

/** Unpacks these packages, and none that they depend on. */
export async function unpackDebianPackages(root: string, names: string[]): Promise<void> {
  const folder = newFolder();
  await tool(folder, 'apt-get', ...(await (aptOptions ??= prepareApt())), 'download', ...names);
  for (const file of readdirSync(folder)) await tool(folder, 'dpkg-deb', '--extract', file, root);
}
