import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { packageRoot } from '../../src-main/base/installation.ts';

const PACKAGE_FOLDER = /^[^\0]*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
  if (texts.length === 0) {
    // Some packages keep their licence at the end of their README.
    const readme = readdirSync(folder).find((file) => /^readme/i.test(file));
    const section = readme && readFileSync(join(folder, readme), 'utf8').match(/^#+ licen[cs]e\b([^]*)/im)?.[1];
    if (section) texts.push(section.trim());
  }
  return [`${name} ${version} (${license ?? 'see below'})`, ...texts].join('\n\n');
}

/** The licence of every package that has a file among these. */
export function licensesOf(files: string[]): string {
  const folders = new Set(files.flatMap((file) => file.match(PACKAGE_FOLDER)?.[0] ?? []));
  const notices = [...folders].map((folder) => noticeOf(resolve(packageRoot, folder)));
  return `${notices.sort().join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
}
