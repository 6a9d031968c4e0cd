// Does for a command's paths what a Unix shell would have done, and the shells of Windows leave undone.

import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, parse } from 'node:path';
import type { Command } from 'commander';
import { Problem } from '../../../src-shared/problem.ts';

/** No name on Windows can hold these signs. Brackets are common in names, so they stand for themselves. */
const WILDCARD = /[*?]/;

function namesMatching(folder: string, pattern: string): string[] {
  const literal = pattern.replace(/[$()+.[\]^{|}]/g, '\\$&');
  const expression = new RegExp(`^${literal.replaceAll('?', '.').replace(/\*+/g, '.*')}$`, 'iu');
  try {
    const names = readdirSync(folder || '.').filter((name) => expression.test(name));
    // Hidden files, such as the `._` files that macOS leaves on a drive, match only a pattern that starts with a dot.
    return names.filter((name) => pattern.startsWith('.') || !/^\.(?![.\d])/.test(name)).sort();
  } catch {
    return [];
  }
}

/** A pattern that matches nothing is kept, and is reported like any path that leads nowhere. */
function expand(given: string): string[] {
  const path = /^~([\\/]|$)/.test(given) && !existsSync('~') ? join(homedir(), given.slice(1)) : given;
  const root = /^\\\\\?\\(UNC\\[^\\]+\\)?[^\\]+\\/.exec(path)?.[0] ?? parse(path).root;
  const rest = path.slice(root.length);
  if (!WILDCARD.test(rest)) return [path];
  let paths = [root];
  for (const name of rest.split(/[\\/]+/).filter(Boolean)) {
    paths = paths.flatMap((folder) =>
      (WILDCARD.test(name) ? namesMatching(folder, name) : [name]).map((match) =>
        folder.endsWith(':') ? folder + match : join(folder, match),
      ),
    );
  }
  const found = paths.filter((match) => existsSync(match));
  return found.length > 0 ? found : [given];
}

/** To drop the quote and go on would be a guess, and the flags that it swallowed may include `--dry-run`. */
function refuseStrayQuote(value: unknown): void {
  if (typeof value !== 'string' || !value.includes('"')) return;
  throw new Problem(
    'usage',
    `The argument ${value} holds a quote. On Windows, a backslash before a closing quote makes that quote, and what ` +
      'follows it, part of the path. Leave out the last backslash: "D:\\My Music", not "D:\\My Music\\".',
  );
}

function expandToOne(given: string): string {
  const [path = given, ...others] = expand(given);
  if (others.length > 0) throw new Problem('usage', `${given} matches ${others.length + 1} files. Name one.`);
  return path;
}

/** Call it on Windows, between parsing and the command's action. */
export function mendWindowsArguments(command: Command): void {
  [...command.args, ...Object.values(command.optsWithGlobals())].flat().forEach(refuseStrayQuote);
  for (const [index, argument] of command.registeredArguments.entries()) {
    if (!['path', 'file'].includes(argument.name())) continue;
    const given = command.processedArgs[index];
    if (given !== undefined)
      command.processedArgs[index] = argument.variadic ? given.flatMap(expand) : expandToOne(given);
  }
}
