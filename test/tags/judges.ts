import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { RICH, scratch } from '../support/files.ts';
import { findJudge, TOOLS } from '../support/judges.ts';
import { ffmpeg } from '../support/programs.ts';

export { lacks } from '../support/judges.ts';

const folder = scratch();
let count = 0;

export const rich = (name) => readFileSync(join(RICH, name));
export const newPath = (name) => join(folder, `${count++}-${name}`);

export function saved(bytes, name) {
  const path = newPath(name);
  writeFileSync(path, bytes);
  return path;
}

/** The exit status and all that the program printed, with the file's path left out. */
export function verdict(bytes, name, program, ...args) {
  const path = saved(bytes, name);
  const { status, stdout, stderr } = spawnSync(program, [...args, path], { encoding: 'utf8' });
  return { status, output: (stdout + stderr).replaceAll(path, '') };
}

/** The file after a program changed it in place. `args` gets its path. */
export function changedBy(bytes, name, program, args) {
  const path = saved(bytes, name);
  execFileSync(program, args(path), { stdio: 'pipe' });
  return readFileSync(path);
}

/** The file that a program makes from another. `args` gets both paths. */
export function madeBy(bytes, program, args) {
  const path = newPath('made');
  execFileSync(program, args(saved(bytes, 'source'), path), { stdio: 'pipe' });
  return readFileSync(path);
}

/** A hash of each file's decoded samples, from one run of ffmpeg. */
export function pcmHashes(paths) {
  const outputs = paths.flatMap((path, i) => ['-map', `${i}:a:0`, '-c:a', 'pcm_f32le', '-f', 'md5', `${path}.md5`]);
  ffmpeg('-v', 'fatal', ...paths.flatMap((path) => ['-i', path]), ...outputs);
  return paths.map((path) => readFileSync(`${path}.md5`, 'utf8'));
}

/** The decoded level in dB, by the mean square of all samples. */
export function levelDb(bytes, name) {
  return levelOfSamples(ffmpeg('-v', 'fatal', '-i', saved(bytes, name), '-f', 'f32le', '-'));
}

export function levelOfSamples(pcm) {
  const samples = new Float32Array(Uint8Array.from(pcm).buffer);
  return 10 * Math.log10(samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length);
}

/** Runs Python, with mutagen, over many inputs at once. `code` defines `judge`, whose results come back. */
export function python(code, inputs) {
  const script = `import json, sys, mutagen\n${code}\nprint(json.dumps([judge(*x) for x in json.load(sys.stdin)]))`;
  return JSON.parse(
    execFileSync(findJudge('mutagen'), ['-B', '-c', script], { input: JSON.stringify(inputs), encoding: 'utf8' }),
  );
}

/** For each pair of paths, the rows `[section, key, before, after]` in which tagdump finds them to differ. */
export function tagdumpRows(pairs) {
  const code = `sys.path.insert(0, ${JSON.stringify(TOOLS)})
import tagdump
def judge(a, b): return tagdump.diff(tagdump.dump(a), tagdump.dump(b))`;
  return python(code, pairs);
}

/** For each path, the gain that mutagen finds, as sorted `KEY=text` lines; null if it cannot open the file. */
export function mutagenGain(paths) {
  const code = `import re
from mutagen import id3
def text(v):
    if isinstance(v, list): return '|'.join(map(text, v))
    return v.decode() if isinstance(v, bytes) else str(v)
def judge(path):
    try: tags = id3.ID3(path) if path.endswith(('.aac', '.mp2', '.mp3')) else mutagen.File(path).tags
    except Exception: return None
    found = [(k.split(':')[-1].upper(), v) for k, v in (tags or {}).items()]
    return sorted(k + '=' + text(v) for k, v in found if re.match('REPLAYGAIN|R128', k))`;
  return python(
    code,
    paths.map((path) => [path]),
  );
}
