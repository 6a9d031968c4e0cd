// Plain JavaScript, since electron-builder loads it on whichever Node it runs.
import { execFile } from 'node:child_process';
import { chmodSync, copyFileSync, cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { Arch } from 'electron-builder';
import { executableTarget } from './executable-target.js';
import { shippableBuild } from './ffmpeg-build.js';
import { downloadRelease, ffmpegNotice } from './ffmpeg-source.js';

/** @param {string} path */
const targetOf = (path) => (existsSync(path) ? executableTarget(readFileSync(path)) : 'none');

/**
 * Copies a program with the notes of its builder.
 * @param {string} from
 * @param {string} to
 */
function copyProgram(from, to) {
  for (const ending of ['', '.README', '.LICENSE']) {
    if (existsSync(from + ending)) copyFileSync(from + ending, to + ending);
  }
}

/**
 * ffmpeg-static keeps whichever binary it has, so for any other target its installer is asked for a new one, straight
 * into the app.
 * @param {string} installed
 * @param {string} shipped
 * @param {string} target
 */
async function takeFromPackage(installed, shipped, target) {
  if (targetOf(installed) === target) return copyProgram(installed, shipped);
  const [platform, arch] = target.split('-');
  const env = { ...process.env, FFMPEG_BIN: shipped, npm_config_platform: platform, npm_config_arch: arch };
  await promisify(execFile)(process.execPath, [join(dirname(installed), 'install.js')], { env }).catch((cause) => {
    const has = `ffmpeg-static has ${targetOf(installed)}`;
    throw new Error(`ffmpeg for ${target} is missing: ${has}, and the download failed.`, { cause });
  });
}

/**
 * @template T
 * @param {() => T | Promise<T>} work
 * @param {(cause: string) => string} explain
 */
async function explained(work, explain) {
  try {
    return await work();
  } catch (error) {
    throw new Error(explain(/** @type {Error} */ (error).message), { cause: error });
  }
}

/**
 * Gives the packed app an ffmpeg for its own system and processor that may be shipped, records which, and puts its source
 * beside the installers. A build in `release/ffmpeg/<target>` goes before ffmpeg-static's.
 * @param {import('electron-builder').AfterPackContext} context
 */
export async function afterPack({ appOutDir, outDir, arch, electronPlatformName: platform, packager, targets }) {
  const target = `${platform}-${Arch[arch]}`;
  const resources = packager.getResourcesDir(appOutDir);
  const inPackage = join('node_modules', 'ffmpeg-static', platform === 'win32' ? 'ffmpeg.exe' : 'ffmpeg');
  const installed = join(packager.projectDir, inPackage);
  const shipped = join(resources, 'app.asar.unpacked', inPackage);
  const supplied = join(packager.projectDir, 'release', 'ffmpeg', target, basename(inPackage));
  const suppliedSource = join(dirname(supplied), 'source');
  if (!existsSync(join(dirname(installed), 'install.js'))) {
    throw new Error('ffmpeg is missing: the package ffmpeg-static is not installed. Run "npm ci" while online.');
  }
  mkdirSync(dirname(shipped), { recursive: true });
  if (existsSync(supplied)) copyProgram(supplied, shipped);
  else await takeFromPackage(installed, shipped, target);
  if (targetOf(shipped) !== target) throw new Error(`This ffmpeg is for ${targetOf(shipped)}, not for ${target}.`);
  chmodSync(shipped, 0o755);

  const build = await explained(
    () => shippableBuild(readFileSync(shipped)),
    (cause) =>
      `The ffmpeg for ${target} cannot be shipped. ${cause} Run scripts/package/build-ffmpeg.sh on that system, or put another at ${supplied}.`,
  );
  const sourceName = `Evengain-${packager.appInfo.version}-${target}-ffmpeg-source`;
  const notice = ffmpegNotice(build, { target, sourceName, homepage: await packager.appInfo.computePackageUrl() });
  mkdirSync(join(resources, 'licenses'), { recursive: true });
  writeFileSync(join(resources, 'licenses', 'FFmpeg.txt'), notice);

  // An unpacked folder alone is for trying out, and can be made offline.
  if (targets.every(({ name }) => name === 'dir')) return;
  const source = join(outDir, sourceName);
  rmSync(source, { recursive: true, force: true });
  if (existsSync(suppliedSource)) cpSync(suppliedSource, source, { recursive: true });
  else {
    await explained(
      () => downloadRelease(build, source),
      (cause) => `The source of the ffmpeg for ${target} is missing. ${cause} Put it into ${suppliedSource}.`,
    );
  }
  writeFileSync(join(source, 'FFmpeg.txt'), notice);
  if (existsSync(`${shipped}.README`)) copyFileSync(`${shipped}.README`, join(source, 'README-of-the-build.txt'));
}
