import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Facts } from './facts.ts';

const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const branchesOf = (schema) => (schema.anyOf ?? schema.oneOf)?.flatMap(branchesOf) ?? [schema];

function tokensOf(schema) {
  const choices = 'const' in schema ? [schema.const] : schema.enum;
  return choices?.map((choice) => JSON.stringify(choice)) ?? [schema.type ?? 'anything'].flat();
}

function addSchema(facts, name, schema, requiredBy = undefined) {
  const branches = branchesOf(schema);
  const bound = (...keys) => branches.flatMap((branch) => keys.map((key) => branch[key])).find(Number.isFinite);
  facts[name] = {
    takes: [...new Set(branches.flatMap(tokensOf))],
    min: bound('minimum', 'exclusiveMinimum', 'minLength', 'minItems'),
    max: bound('maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'),
    // An object's default grows with the object, and each of its fields has a fact of its own.
    default: isObject(schema.default) ? undefined : schema.default,
    requiredBy,
  };
  const objects = branches.filter((branch) => branch.properties);
  for (const { properties, required = [] } of objects) {
    // Each alternative, such as a selection by paths or by ids, is named for its first required field.
    const parent = objects.length > 1 ? `${name}{${required[0]}}` : name;
    facts[parent] ??= {};
    for (const [key, field] of Object.entries(properties)) {
      addSchema(facts, `${parent}.${key}`, field, required.includes(key) ? parent : undefined);
    }
  }
  for (const { items } of branches) if (items) addSchema(facts, `${name}[]`, items);
}

/** The arguments of every route, from the schemas that check them. */
export async function argumentFacts(root): Promise<Facts> {
  const load = (path) => import(pathToFileURL(join(root, 'src-shared', 'commands', path)).href);
  const [{ commands }, { pieceRequestSchema }] = await Promise.all([load('table.ts'), load('listen.ts')]);
  const facts = {};
  const add = (name, schema) => addSchema(facts, name, schema.toJSONSchema({ io: 'input' }));
  for (const [name, { args }] of Object.entries(commands)) add(`arguments /api/${name}`, args);
  add('arguments /preview', pieceRequestSchema);
  return facts;
}
