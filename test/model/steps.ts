// The steps of a random sequence. Each is plain data, so that a failing sequence can be shrunk, printed and replayed.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, extname } from 'node:path';
import * as fc from 'fast-check';
import { change, rescan, undo } from './commands.ts';
import { isUnder } from './world.ts';

/** Picks among whatever there is when the step's turn comes. */
const index = fc.nat(23);
/** Null stays with the file of the step before, since faults show when much happens to one file. */
const fileOrSame = fc.option(index, { freq: 2 });
const pick = (items, at) => items[at % items.length];
const scope = fc.constantFrom('file', 'album', 'folder');
const settings = fc
  .record({
    target: fc.constantFrom(-18, -23, -14),
    keyCase: fc.constantFrom('upper', 'lower'),
    keepMtime: fc.boolean(),
  })
  // A record without a prototype would not be printed as JSON.
  .map((record) => ({ ...record }));

function placeOf({ name }, scope) {
  return { file: name, album: dirname(name), folder: name.split('/')[0] }[scope];
}

function inLibrary(world) {
  return world.inReach.filter((file) => !isUnder(file, 'backup'));
}

/** A step on one file of the library, which is left out if there is none of the kind. */
function onFile(act, suffix = '') {
  return (world, step) => {
    const files = inLibrary(world).filter(({ name }) => name.endsWith(suffix));
    const file = step.file === null && files.includes(world.latest) ? world.latest : pick(files, step.file ?? 0);
    world.latest = file;
    return file && act(world, file, step);
  };
}

function freeName(world, folder, file) {
  mkdirSync(world.path(folder), { recursive: true });
  return `${folder}/n${++world.serial}${extname(file.name)}`;
}

function rename(world, from, to) {
  renameSync(world.path(from), world.path(to));
  for (const file of world.files.filter((each) => isUnder(each, from))) {
    Object.assign(file, { name: to + file.name.slice(from.length), hasMoved: true });
  }
}

/** Another program has set the file's gain or audio, which no undo of an earlier change may then take away. */
async function overtake(world, file, { isExact = true } = {}) {
  file.state = await world.judge.stateOf(world.path(file.name));
  Object.assign(file, { base: file.state, isExact });
  for (const each of file.changes) each.isOvertaken = true;
}

const changing = (command) =>
  onFile((world, file, { scope, ...options }) => change(world, command, placeOf(file, scope), options));

const STEPS = {
  apply: { weight: 6, fields: { scope, settings }, run: changing('apply') },
  dryRun: { weight: 1, fields: { scope, settings, dryRun: fc.constant(true) }, run: changing('apply') },
  bake: {
    weight: 3,
    fields: { scope: fc.constantFrom('album', 'folder'), settings, bake: fc.constantFrom('track', 'album') },
    run: changing('apply'),
  },
  clear: { weight: 2, fields: { scope, settings }, run: changing('clear') },
  unbake: { weight: 1, fields: { scope, settings }, run: changing('unbake') },
  undo: { weight: 3, run: (world) => undo(world, {}) },
  undoBatch: {
    weight: 2,
    fields: { batch: index },
    run: (world, { batch }) => world.batches.length > 0 && undo(world, { batch: pick(world.batches, batch) }),
  },
  undoPlace: {
    weight: 2,
    fields: { scope },
    run: onFile((world, file, { scope }) => undo(world, { place: placeOf(file, scope) })),
  },
  rescan: { weight: 2, run: rescan },
  restart: { weight: 1, run: (world) => world.restart() },
  plugOrUnplug: { weight: 2, run: (world) => world.setUnplugged(!world.isUnplugged) },
  move: {
    weight: 2,
    fields: { beside: index },
    run: onFile((world, file, { beside }) =>
      rename(world, file.name, freeName(world, dirname(pick(inLibrary(world), beside).name), file)),
    ),
  },
  renameAlbum: {
    weight: 1,
    fields: { isCaseOnly: fc.boolean() },
    run: onFile((world, file, { isCaseOnly }) => {
      const name = basename(dirname(file.name));
      const otherCase = name === name.toLowerCase() ? name.toUpperCase() : name.toLowerCase();
      rename(
        world,
        dirname(file.name),
        `${placeOf(file, 'folder')}/${isCaseOnly ? otherCase : `Album${++world.serial}x`}`,
      );
    }),
  },
  copy: {
    weight: 3,
    fields: { to: fc.constantFrom('beside', 'music/Copies', 'backup') },
    run: onFile((world, original, { to }) => {
      const { origin, db, state } = original;
      const name = freeName(world, to === 'beside' ? dirname(original.name) : to, original);
      copyFileSync(world.path(original.name), world.path(name));
      world.files.push({ name, origin, db, state, base: state, changes: [], isExact: true, original });
    }),
  },
  delete: {
    weight: 2,
    run: onFile((world, file) => {
      rmSync(world.path(file.name));
      world.deleted.push(...world.files.splice(world.files.indexOf(file), 1));
    }),
  },
  restore: {
    weight: 1,
    fields: { isReplaced: fc.boolean() },
    run: onFile((world, file, { isReplaced }) => {
      if (isReplaced) rmSync(world.path(file.name));
      copyFileSync(`${world.first}/${file.origin}`, world.path(file.name));
      return overtake(world, file);
    }),
  },
  mutagen: {
    weight: 2,
    fields: { letters: fc.constantFrom(3, 3000) },
    run: onFile(async (world, file, { letters }) => {
      await world.judge.retitle(world.path(file.name), `${++world.serial}`.padEnd(letters, 'x'));
      Object.assign(file, { state: await world.judge.stateOf(world.path(file.name)), isExact: false });
    }),
  },
  metaflac: {
    weight: 1,
    run: onFile((world, file) => {
      const edits = [
        '--remove-tag=REPLAYGAIN_TRACK_GAIN',
        `--set-tag=REPLAYGAIN_TRACK_GAIN=-${30 + ++world.serial}.00 dB`,
      ];
      execFileSync('metaflac', ['--preserve-modtime', ...edits, world.path(file.name)]);
      return overtake(world, file);
    }, '.flac'),
  },
  mp3gain: {
    weight: 1,
    run: onFile((world, file) => {
      execFileSync('mp3gain', ['-q', '-p', '-g', '-1', world.path(file.name)]);
      return overtake(world, file);
    }, '.mp3'),
  },
};

export const anyStep = fc.oneof(
  ...Object.entries(STEPS).map(([step, { weight, fields = {} }]) => ({
    weight,
    arbitrary: fc.record({ step: fc.constant(step), file: fileOrSame, ...fields }, { noNullPrototype: true }),
  })),
);

export async function take(world, step) {
  await STEPS[step.step].run(world, step);
}
