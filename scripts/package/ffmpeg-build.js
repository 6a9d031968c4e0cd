import { hash } from 'node:crypto';

/**
 * @typedef {object} FfmpegBuild
 * @property {string} version
 * @property {string} configuration
 * @property {string} license
 * @property {string} sha256
 */

/** libavutil's own mark, and the format of the banner, which remains where a linker has dropped that mark. */
const VERSION_PATTERNS = [/FFmpeg version ((?:n|N-|git-)?\d[^\0\n]*)\0/, /%s version ((?:n|N-|git-)?\d[^\0\n%]*)\0/];
const CONFIGURATION_PATTERN = /%sconfiguration: ([^\0\n]*)\n/;
const NONFREE_PATTERN = /--enable-nonfree|nonfree and unredistributable|has nonfree parts compiled in/;

/** @param {string} configuration */
function licenseOf(configuration) {
  const flags = configuration.split(' ');
  const isVersion3 = flags.includes('--enable-version3');
  if (flags.includes('--enable-gpl')) return `GNU General Public License, version ${isVersion3 ? 3 : 2} or later`;
  return `GNU Lesser General Public License, version ${isVersion3 ? 3 : 2.1} or later`;
}

/**
 * What `ffmpeg -version` would print, read from the program's bytes, since it may be for another system. Throws unless
 * the build may be redistributed.
 * @param {Buffer} program
 * @returns {FfmpegBuild}
 */
export function shippableBuild(program) {
  const text = program.toString('latin1');
  if (NONFREE_PATTERN.test(text)) throw new Error('It was built with --enable-nonfree, and may not be redistributed.');
  const version = VERSION_PATTERNS.map((pattern) => pattern.exec(text)?.[1]).find(Boolean);
  const configuration = CONFIGURATION_PATTERN.exec(text)?.[1];
  if (version === undefined || configuration === undefined) {
    throw new Error('Its version and configuration cannot be read, so its licence is unknown.');
  }
  return { version: version.trim(), configuration, license: licenseOf(configuration), sha256: hash('sha256', program) };
}
