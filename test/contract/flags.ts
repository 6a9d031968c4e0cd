import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Facts } from './facts.ts';

const NUMBERS = [...Array.from({ length: 401 }, (_, index) => index - 200), 65535, 65536, 1e9];
const TEXTS = ['1.5', '−6,5', '63:4,1.25k:-2', '3,0,-1'];

/** The checkout's own command line, caught at the moment when it would parse its arguments. */
async function programOf(root) {
  const { Command } = createRequire(join(root, 'package.json'))('commander');
  const { runCommandLine } = await import(pathToFileURL(join(root, 'src-main/hosts/cli/program.ts')).href);
  const { parseAsync } = Command.prototype;
  const caught = [];
  Command.prototype.parseAsync = function () {
    caught.push(this);
  };
  try {
    await runCommandLine([], () => {});
  } finally {
    Command.prototype.parseAsync = parseAsync;
  }
  return caught[0];
}

/** A parser is a function, so what it takes is found by trying numbers, samples and the words of its help. */
function valuesOf(option) {
  if (option.argChoices) return { takes: option.argChoices };
  const accepts = (text) => {
    try {
      option.parseArg?.(String(text), undefined);
      return true;
    } catch {
      return false;
    }
  };
  if (accepts('any text')) return { takes: ['any text'] };
  const numbers = NUMBERS.filter(accepts);
  const words = new Set(option.description.match(/[a-z][a-z-]*/g));
  return { takes: [...TEXTS, ...words].filter(accepts), min: numbers[0], max: numbers.at(-1) };
}

function addCommand(facts, command, name) {
  facts[name] = {};
  for (const [index, { required, variadic }] of command.registeredArguments.entries()) {
    facts[`${name} argument ${index + 1}`] = {
      takes: variadic ? ['one', 'several'] : ['one'],
      requiredBy: required ? name : undefined,
    };
  }
  for (const option of command.options) {
    for (const flag of [option.short, option.long].filter(Boolean)) {
      facts[`${name} ${flag}`] = {
        ...(option.required || option.optional ? valuesOf(option) : { is: 'a switch' }),
        // Commander passes a default on as it is, so 4096 and "4096" are the same to the user.
        default: option.defaultValue === undefined ? undefined : String(option.defaultValue),
        requiredBy: option.mandatory ? name : undefined,
      };
    }
  }
  for (const child of command.commands) {
    for (const alias of [child.name(), ...child.aliases()]) addCommand(facts, child, `${name} ${alias}`);
  }
}

/** Every command, with its arguments and flags. */
export async function flagFacts(root): Promise<Facts> {
  const facts = {};
  addCommand(facts, await programOf(root), 'evengain');
  return facts;
}
