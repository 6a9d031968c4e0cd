import { join } from 'node:path';
import ts from 'typescript';
import { addGiven, type Facts } from './facts.ts';

const { TypeFlags } = ts;
const PLAIN = [
  [TypeFlags.Undefined, 'absent'],
  [TypeFlags.Null, 'null'],
  [TypeFlags.BooleanLike, 'boolean'],
  [TypeFlags.StringLike, 'string'],
  [TypeFlags.NumberLike, 'number'],
  [TypeFlags.Unknown, 'anything'],
];

/** Results have types and no schemas, and only a type shows every field that may be absent or null. */
function shapeReader(checker, facts) {
  const fieldOf = (type, key) => type.getProperty(key) && checker.getTypeOfSymbol(type.getProperty(key));

  /** The field whose fixed value tells the members of a union apart, as `type` does for events. */
  const tagOf = (objects) =>
    objects.length > 1 &&
    objects[0].getProperties().find(({ name }) => objects.every((type) => fieldOf(type, name)?.isLiteral()))?.name;

  function addFields(name, objects) {
    for (const key of new Set(objects.flatMap((type) => type.getProperties().map((field) => field.name)))) {
      for (const type of objects) add(`${name}.${key}`, fieldOf(type, key) ?? checker.getUndefinedType());
    }
    for (const type of objects) for (const index of checker.getIndexInfosOfType(type)) add(`${name}.*`, index.type);
  }

  function add(name, type) {
    const objects = [];
    for (const member of type.isUnion() ? type.types : [type]) {
      if (member.flags & TypeFlags.Any) throw new Error(`The type of ${name} could not be found.`);
      const plain = member.isLiteral()
        ? JSON.stringify(member.value)
        : PLAIN.find(([flag]) => member.flags & flag)?.[1];
      const isList = !plain && checker.isArrayLikeType(member);
      addGiven(facts, name, plain ?? (isList ? 'array' : 'object'));
      if (isList) add(`${name}[]`, member.getNumberIndexType());
      else if (!plain) objects.push(member);
    }
    const tag = tagOf(objects);
    const groups = Map.groupBy(objects, (object) => (tag ? `${name}{${fieldOf(object, tag).value}}` : name));
    for (const [groupName, group] of groups) addFields(groupName, group);
  }

  return add;
}

/** The result of every route, every event, and the shape of a problem. */
export function resultFacts(root): Facts {
  const paths = ['commands/table.ts', 'events.ts', 'problem.ts'].map((path) => join(root, 'src-shared', path));
  const options = { strict: true, module: ts.ModuleKind.NodeNext, lib: ['lib.esnext.d.ts'], types: [] };
  const program = ts.createProgram(paths, options);
  const checker = program.getTypeChecker();
  const exported = paths.flatMap((path) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path))),
  );
  const named = (name) => exported.find((symbol) => symbol.name === name);

  const facts = {};
  const add = shapeReader(checker, facts);
  for (const route of checker.getTypeOfSymbol(named('commands')).getProperties()) {
    // A route's type is `Command<Args, Result>`.
    const command = checker.getTypeOfSymbol(route);
    add(`result /api/${route.name}`, checker.getTypeArguments(command)[1]);
  }
  add('event', checker.getDeclaredTypeOfSymbol(named('EngineEvent')));
  add('problem', checker.getDeclaredTypeOfSymbol(named('ProblemData')));
  return facts;
}
