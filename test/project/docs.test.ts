import { existsSync, globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../support/files.ts';

const pages = globSync(['*.md', 'docs/**/*.md'], { cwd: ROOT }).sort();
const proseOf = (path) => readFileSync(path, 'utf8').replace(/^ *```.*?^ *```/gms, '');
const captured = (text, pattern) => [...text.matchAll(pattern)].map(([, match]) => match);

/** GitHub's rule: lower case, no punctuation, hyphens for spaces, and a number behind a heading that repeats. */
function anchorsOf(path) {
  const slugs = captured(proseOf(path), /^#+ (.*)$/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier > 0 ? `${slug}-${earlier}` : slug;
  });
}

function holds(page, link) {
  const [file, anchor] = decodeURI(link).split('#');
  const target = file ? join(ROOT, dirname(page), file) : join(ROOT, page);
  return existsSync(target) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

const FOLDERS = '{src-*,test,scripts,docs,resources,.ci,.github}';
const projectPaths = globSync(['*', `${FOLDERS}/**`], { cwd: ROOT }).map((path) => `/${path.replaceAll('\\', '/')}`);
const rooms = globSync('src-main/*', { cwd: ROOT }).map((path) => path.slice('src-main/'.length));

/** Code that starts in a folder of the project or in a room, or is a source file. A capital WORD is a placeholder. */
function namesProjectPath(code) {
  if (!/^[\w.][\w./-]*$/.test(code) || /^(dist|\.\.)\/|\b[A-Z]{2,}\b/.test(code)) return false;
  const [first, ...rest] = code.split('/');
  const isInFolder =
    rest.length > 0 && (/^(src-\w+|test|scripts|docs|\.ci|\.github)$/.test(first) || rooms.includes(first));
  return isInFolder || /\w\.(ts|svelte|py)$/.test(code);
}

/** A page may leave out the start of a path, as in `tags/identify.ts`. */
const exists = (path) => projectPaths.some((whole) => whole.endsWith(`/${path.replace(/\/$/, '')}`));

describe.each(pages)('%s', (page) => {
  const prose = proseOf(join(ROOT, page));

  test('links to pages and headings that exist', () => {
    const links = captured(prose.replace(/`[^`]*`/g, ''), /(?:\]\(|\b(?:src|href)=")([^\s)"]+)/g);
    expect(links.filter((link) => !/^[a-z]+:/.test(link) && !holds(page, link))).toEqual([]);
  });

  test('names paths that exist', () => {
    const paths = captured(prose, /`([^`]+)`/g).filter(namesProjectPath);
    expect(paths.filter((path) => !exists(path))).toEqual([]);
  });
});
