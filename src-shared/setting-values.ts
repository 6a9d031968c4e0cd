// Every setting is declared here, once. The schema in settings.ts, the flags and the lists of what a change puts out of
// date all follow from this table. It is apart from the schema so that `--help` and the workers need not load zod.

/** What is out of date once a setting has changed. */
export type Invalidated =
  /** Which tracks make an album, and so the levels too. */
  | 'grouping'
  /** The catalogue's gains, and whether each file's tags are up to date. */
  | 'levels'
  /** Which files belong to the library. */
  | 'scan'
  /** The verdict on files that could not be decoded. */
  | 'decoder'
  | 'nothing';

export interface Range {
  readonly min: number;
  readonly max: number;
}

/** A setting's values, its default, and its flag. The flag's name is the setting's own: `perDisc` is `--per-disc`. */
export type SettingDeclaration = { readonly invalidates: Invalidated } & Readonly<
  | { kind: 'choice'; choices: readonly string[]; default: string; help: string }
  | { kind: 'switch'; default: boolean; help: string; helpWhenOff: string }
  | { kind: 'number'; range: Range; unit: string; default: number; help: string }
  /** A whole number. Null leaves the choice to Evengain. */
  | { kind: 'count'; range: Range; default: null; help: string }
  | { kind: 'patterns'; default: readonly string[]; help: string }
  /** The path of a program, which has no flag. Null lets Evengain look for one. */
  | { kind: 'program'; default: null }
>;

export const SETTINGS = {
  algorithm: {
    kind: 'choice',
    choices: ['rg2', 'rg1'],
    default: 'rg2',
    invalidates: 'levels',
    help: 'ReplayGain 2 or 1',
  },
  target: {
    kind: 'number',
    range: { min: -30, max: -5 },
    unit: 'LUFS',
    default: -18,
    invalidates: 'levels',
    help: 'loudness to reach, from -30 to -5; -18 is 89 dB',
  },
  albumBy: {
    kind: 'choice',
    choices: ['auto', 'folder', 'tags', 'none'],
    default: 'auto',
    invalidates: 'grouping',
    help: 'what makes an album',
  },
  perDisc: {
    kind: 'switch',
    default: false,
    invalidates: 'grouping',
    help: 'treat each disc as an album',
    helpWhenOff: 'keep the discs of an album together',
  },
  albumLevel: {
    kind: 'choice',
    choices: ['pooled', 'loudest'],
    default: 'pooled',
    invalidates: 'levels',
    help: "an album's loudness: of all its audio, or of its loudest track",
  },
  clip: {
    kind: 'choice',
    choices: ['positive', 'always', 'off'],
    default: 'positive',
    invalidates: 'levels',
    help: 'which gains are lowered to keep the true peak under the ceiling',
  },
  ceiling: {
    kind: 'number',
    range: { min: -20, max: 6 },
    unit: 'dBTP',
    default: 0,
    invalidates: 'levels',
    help: 'highest true peak for clip protection',
  },
  peak: {
    kind: 'choice',
    choices: ['sample', 'true'],
    default: 'sample',
    invalidates: 'levels',
    help: 'the peak that goes into tags',
  },
  mono: {
    kind: 'choice',
    choices: ['dual', 'single'],
    default: 'dual',
    invalidates: 'levels',
    help: 'measure mono as heard on two speakers, or as one channel',
  },
  opus: {
    kind: 'choice',
    choices: ['r128', 'replaygain', 'both'],
    default: 'r128',
    invalidates: 'levels',
    help: 'the tags that Opus files get',
  },
  keyCase: {
    kind: 'choice',
    choices: ['auto', 'upper', 'lower'],
    default: 'auto',
    invalidates: 'nothing',
    help: 'letter case of tag keys',
  },
  soundCheck: {
    kind: 'choice',
    choices: ['keep', 'track', 'album'],
    default: 'keep',
    invalidates: 'levels',
    help: "Apple's Sound Check",
  },
  keepMtime: {
    kind: 'switch',
    default: false,
    invalidates: 'nothing',
    help: 'keep modification times',
    helpWhenOff: 'let modification times change',
  },
  hardLinks: {
    kind: 'choice',
    choices: ['skip', 'break', 'keep'],
    default: 'skip',
    invalidates: 'nothing',
    help: 'what to do with a file that has several names',
  },
  unfinished: {
    kind: 'choice',
    choices: ['skip', 'write'],
    default: 'skip',
    invalidates: 'nothing',
    help: 'what to do with a file that may still be arriving',
  },
  exclude: {
    kind: 'patterns',
    default: [],
    invalidates: 'scan',
    help: 'leave out matching files and folders; may be repeated',
  },
  jobs: {
    kind: 'count',
    range: { min: 1, max: 64 },
    default: null,
    invalidates: 'nothing',
    help: 'number of workers; one per core unless saved otherwise',
  },
  /** `EVENGAIN_FFMPEG` overrides it. */
  ffmpeg: { kind: 'program', default: null, invalidates: 'decoder' },
} as const satisfies Record<string, SettingDeclaration>;

type Declared = typeof SETTINGS;
export type SettingName = keyof Declared;

interface ValueByKind {
  choice: string;
  switch: boolean;
  number: number;
  count: number | null;
  patterns: string[];
  program: string | null;
}

export type Settings = {
  [Name in SettingName]: Declared[Name] extends { choices: readonly (infer Choice)[] }
    ? Choice
    : ValueByKind[Declared[Name]['kind']];
};

/** The names of the settings whose declaration fits a pattern, such as `{ kind: 'switch' }`. */
export type SettingsWith<Pattern> = {
  [Name in SettingName]: Declared[Name] extends Pattern ? Name : never;
}[SettingName];

/** Code that derives something stored takes this type, and so cannot read a setting that would leave its result stale. */
export type SettingsInvalidating<What extends Invalidated> = Pick<Settings, SettingsWith<{ invalidates: What }>>;

export const DECLARED_SETTINGS = Object.entries(SETTINGS) as [SettingName, SettingDeclaration][];

export const DEFAULT_SETTINGS = Object.fromEntries(
  DECLARED_SETTINGS.map(([name, setting]) => [name, setting.default]),
) as Settings;

/** The values on which `what` depends, in the order of the table. */
export function valuesInvalidating<What extends Invalidated>(
  what: What,
  settings: SettingsInvalidating<What>,
): unknown[] {
  return DECLARED_SETTINGS.filter(([, { invalidates }]) => invalidates === what).map(
    ([name]) => (settings as Partial<Settings>)[name],
  );
}

export function isInvalidated(what: Invalidated, before: Settings, after: Settings): boolean {
  return JSON.stringify(valuesInvalidating(what, before)) !== JSON.stringify(valuesInvalidating(what, after));
}

/** The name by which the command line knows a setting, without the dashes in front. */
export function flagNameOf(name: SettingName): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}
