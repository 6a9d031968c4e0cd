// Behind every npm script, so that each works in a fresh clone on Node 20: installs what is missing, then runs the
// task's steps on a recent Node. It is plain JavaScript, since Node 20 cannot read TypeScript.
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { endLike, runInPlace } from '../src-main/hosts/cli/child-program.js';
import { findSpareNode, isNodeRecent, NO_RECENT_NODE } from '../src-main/hosts/cli/spare-node.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const INSTALLING = 'EVENGAIN_INSTALLING';
const BUILD = ['scripts/build.ts'];

/**
 * A step is a script of ours or a package's program, with its arguments. The user's arguments go to the last one.
 * @type {Record<string, string[][]>}
 */
const TASKS = {
  build: [BUILD],
  start: [BUILD, ['dist/evengain.js']],
  dev: [[...BUILD, 'kernels'], ['scripts/dev/main.ts']],
  test: [BUILD, ['vitest', 'run']],
  'test:quick': [['vitest', 'run', '--mode', 'quick']],
  'record-contract': [BUILD, ['test/contract/record.ts']],
  bench: [BUILD, ['scripts/bench/main.ts']],
  package: [BUILD, ['electron-builder', '--publish', 'never']],
  prove: [['scripts/prove/main.ts']],
  format: [['prettier', '--write', '.']],
  lint: [
    ['eslint', '.'],
    ['prettier', '--check', '.'],
  ],
  typecheck: [
    ['typescript/tsc', '-p', 'tsconfig.json'],
    ['typescript/tsc', '-p', 'test/hosts/electron'],
    ['svelte-check', '--tsconfig', 'src-renderer/tsconfig.json', '--fail-on-warnings'],
  ],
};

/** @param {string[]} parts */
function readJson(...parts) {
  const path = join(ROOT, ...parts);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined;
}

/** Whether each required package is there, in the version that the lock file names. */
function isInstalled() {
  const { dependencies, devDependencies } = readJson('package.json');
  const locked = readJson('package-lock.json').packages;
  return Object.keys({ ...dependencies, ...devDependencies }).every(
    (name) => readJson('node_modules', name, 'package.json')?.version === locked[`node_modules/${name}`]?.version,
  );
}

/**
 * @param {string} name A path, a package that is named like its program, or `package/program`.
 * @returns {string}
 */
function scriptOf(name) {
  if (/\.[jt]s$/.test(name)) return name;
  const [owner = name, program = owner] = name.split('/');
  const { bin } = readJson('node_modules', owner, 'package.json');
  return join('node_modules', owner, bin[program] ?? bin);
}

/**
 * Ends this program too, unless the other succeeds.
 * @param {Parameters<typeof runInPlace>} args
 */
async function runOrEnd(...args) {
  const ending = await runInPlace(...args);
  if (ending.status === 0 && !ending.stoppedBy) return;
  endLike(ending);
  process.exit();
}

/** @param {string} message */
function fail(message) {
  console.error(message);
  return process.exit(1);
}

/** The flags undo what an outer npm passes down, as when it installs Evengain globally from a git address. */
function install() {
  console.error('Installing the dependencies, this once...');
  const npm = process.env.npm_execpath ?? fail('Run this through npm, as in "npm start".');
  const flags = ['--no-save', '--include=dev', '--include=optional', '--global=false', '--loglevel=error'];
  // What npm prints is no result of the task, so it goes to standard error.
  return runOrEnd(process.execPath, [npm, 'install', '--prefix', ROOT, '--no-audit', '--no-fund', ...flags], {
    stdio: ['inherit', 2, 2],
    env: { ...process.env, [INSTALLING]: '1' },
  });
}

/** npm passes a request to stop only to the shell that it put between us, and dash then ends without passing it on. */
function followParent() {
  const parent = process.ppid;
  setInterval(() => process.ppid === parent || process.kill(process.pid, 'SIGTERM'), 250).unref();
}

/** npm would link the global command to its temporary clone, delete that clone, and report success. */
function refuseDanglingInstall() {
  const { _PACOTE_NO_PREPARE_: isFromGit, npm_config_global: global, npm_config_install_links: copies } = process.env;
  if (isFromGit && global === 'true' && copies !== 'true') {
    fail('To install Evengain globally from a git address, add --install-links to the npm command.');
  }
}

const [task = '', ...userArgs] = process.argv.slice(2);
const steps = TASKS[task] ?? fail(`There is no task called "${task}".`);
// Our own `npm install` runs the script "prepare", and so comes back here.
if (process.env[INSTALLING]) process.exit();
refuseDanglingInstall();
followParent();
if (!isInstalled()) await install();
const node = isNodeRecent ? process.execPath : (findSpareNode() ?? fail(NO_RECENT_NODE));
process.env.PATH = `${dirname(node)}${delimiter}${process.env.PATH}`;
for (const [index, [name = '', ...args]] of steps.entries()) {
  await runOrEnd(node, [scriptOf(name), ...args, ...(index === steps.length - 1 ? userArgs : [])], { cwd: ROOT });
}
