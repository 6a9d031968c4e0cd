/**
 * One thing that another program may rely on, such as a flag or a field of a result. A release is a record of these,
 * each under a name such as `result scan.tracks[].gain`.
 */
export interface Fact {
  /** The types or choices of a value that Evengain gives. Choices are in JSON, and more of them may be added. */
  gives?: string[];
  /** The types or choices of a value that Evengain takes. More of either may be added. */
  takes?: string[];
  /** The range that Evengain takes, which may widen. */
  min?: number;
  max?: number;
  /** The name of the command or object that cannot do without this input. */
  requiredBy?: string;
  default?: unknown;
  /** Anything else, which must stay exactly as it is. */
  is?: unknown;
}

export type Facts = Record<string, Fact>;

const json = JSON.stringify;
const isChoice = (token) => /^["\d-]/.test(token);
const without = (tokens = [], others = []) => tokens.filter((token) => !others.includes(token));

function* changesOf(then: Fact, now: Fact) {
  for (const token of without(then.takes, now.takes)) yield `no longer takes ${token}`;
  for (const token of without(then.gives, now.gives)) yield `no longer gives ${token}`;
  for (const token of without(now.gives, then.gives)) {
    if (!isChoice(token) || !then.gives?.some(isChoice)) yield `now also gives ${token}`;
  }
  if (now.min > (then.min ?? -Infinity)) yield `now takes nothing below ${now.min}`;
  if (now.max < (then.max ?? Infinity)) yield `now takes nothing above ${now.max}`;
  if (now.requiredBy && !then.requiredBy) yield 'is now required';
  if ('default' in then && json(now.default) !== json(then.default)) {
    yield `had the default ${json(then.default)}, and now has ${json(now.default)}`;
  }
  if (json(now.is) !== json(then.is)) yield `was ${json(then.is)}, and is now ${json(now.is)}`;
}

/** A sentence for each way in which a program that was written against a release could stop working. */
export function breaches(released: Facts, current: Facts): string[] {
  const changes = Object.entries(released).flatMap(([name, then]) =>
    name in current ? [...changesOf(then, current[name])].map((change) => `${name} ${change}`) : [`${name} is missing`],
  );
  const demands = Object.entries(current)
    .filter(([name, { requiredBy }]) => !(name in released) && requiredBy in released)
    .map(([name]) => `${name} is new and required`);
  return [...changes, ...demands];
}

/** Adds to what is known to be given under a name, as each member of a union or a list does. */
export function addGiven(facts: Facts, name: string, token: string): void {
  facts[name] = { gives: [...new Set(facts[name]?.gives).add(token)].sort() };
}
