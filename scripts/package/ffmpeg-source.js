import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** @typedef {import('./ffmpeg-build.js').FfmpegBuild} FfmpegBuild */

/**
 * Puts FFmpeg's own release of the build's version into a folder. A builder's name may follow the number.
 * @param {FfmpegBuild} build
 * @param {string} folder
 */
export async function downloadRelease({ version }, folder) {
  const release = /^n?(\d+\.\d+(?:\.\d+)?)(?![.\d]|-\d+-g)/.exec(version)?.[1];
  if (!release) throw new Error(`${version} is no release of FFmpeg.`);
  const name = `ffmpeg-${release}.tar.xz`;
  const url = `${process.env.FFMPEG_SOURCE_URL ?? 'https://ffmpeg.org/releases'}/${name}`;
  const response = await fetch(url).catch(() => null);
  if (!response?.ok) throw new Error(`${url} could not be downloaded.`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), Buffer.from(await response.arrayBuffer()));
}

/**
 * The record of what is shipped, with the directions of GPL version 3 §6(d) and the written offer of §6(b).
 * @param {FfmpegBuild} build
 * @param {{ target: string, sourceName: string, homepage: string | null }} release
 */
export function ffmpegNotice({ version, configuration, license, sha256 }, { target, sourceName, homepage }) {
  return `This copy of Evengain comes with FFmpeg, which it runs as a separate program.

Version:        ${version}
System:         ${target}
Licence:        ${license}
SHA-256:        ${sha256} (before any code signing)
Configuration:  ${configuration}

Its source is published beside the installer, at no charge, as ${sourceName}.

For three years from the day on which you received this copy, and for as long as this version is supported, its
publisher will also give anyone who asks the complete corresponding source of this FFmpeg: its own, that of each
library built into it, and the scripts that built it. The charge is at most the cost of sending it. Ask
${homepage ? `at ${homepage}` : 'where you got the installer'}, and quote the version and the SHA-256 above.
`;
}
