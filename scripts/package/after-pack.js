// Plain JavaScript, since electron-builder loads it on whichever Node it runs.
import { execFile } from 'node:child_process';
import { chmodSync, copyFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { Arch } from 'electron-builder';
import { executableTarget } from './executable-target.js';

/** @param {string} path */
const targetOf = (path) => (existsSync(path) ? executableTarget(readFileSync(path)) : 'none');

/**
 * Gives the packed app the ffmpeg for its own system and processor. ffmpeg-static keeps whichever binary it has, so for
 * any other target its installer is asked for a new one, straight into the app.
 * @param {import('electron-builder').AfterPackContext} context
 */
export async function afterPack({ appOutDir, arch, electronPlatformName: platform, packager }) {
  const wanted = `${platform}-${Arch[arch]}`;
  const inPackage = join('node_modules', 'ffmpeg-static', platform === 'win32' ? 'ffmpeg.exe' : 'ffmpeg');
  const installed = join(packager.projectDir, inPackage);
  const shipped = join(packager.getResourcesDir(appOutDir), 'app.asar.unpacked', inPackage);
  const installer = join(dirname(installed), 'install.js');
  if (!existsSync(installer)) {
    throw new Error('ffmpeg is missing: the package ffmpeg-static is not installed. Run "npm ci" while online.');
  }
  mkdirSync(dirname(shipped), { recursive: true });
  if (targetOf(installed) === wanted) {
    for (const ending of ['', '.README', '.LICENSE']) {
      if (existsSync(installed + ending)) copyFileSync(installed + ending, shipped + ending);
    }
  } else {
    const env = { ...process.env, FFMPEG_BIN: shipped, npm_config_platform: platform, npm_config_arch: Arch[arch] };
    await promisify(execFile)(process.execPath, [installer], { env }).catch((cause) => {
      const has = `ffmpeg-static has ${targetOf(installed)}`;
      throw new Error(`ffmpeg for ${wanted} is missing: ${has}, and the download failed.`, { cause });
    });
  }
  if (targetOf(shipped) !== wanted) throw new Error(`This ffmpeg is for ${targetOf(shipped)}, not for ${wanted}.`);
  chmodSync(shipped, 0o755);
}
