// Evengain's commands, each held to what the model knows of the files.
import { expect } from 'vitest';
import { numberIn, recordedDb } from './judge.ts';
import { isUnder } from './world.ts';

/** Lossy coding moves the level of a tone a little. One step of a bake is three times as much. */
const TOLERANCE_DB = 0.6;

const levelOf = ({ gain, audio }) => ({ gain, audio });
const isSameLevel = (one, other) => JSON.stringify(levelOf(one)) === JSON.stringify(levelOf(other));

/** Runs a command, checks what holds for every command, and returns the files that it wrote with their earlier states. */
async function run(world, command, args) {
  const result = await world.engine.call(command, args).catch((problem) => {
    if (command === 'undo' && /nothing to undo|already|no change/i.test(problem.message)) return { files: [] };
    throw problem;
  });
  expect(world.namesOnDisk(), 'no file is lost, and none is left behind').toEqual(
    world.inReach.map(({ name }) => name).sort(),
  );
  const written = new Map();
  for (const file of world.inReach) {
    const before = file.state;
    file.state = await world.judge.stateOf(world.path(file.name));
    if (file.state === before) continue;
    written.set(file, before);
    expect(file.state.others, `nothing but gain changes in ${file.name}`).toEqual(before.others);
  }
  const reports = (result.files ?? []).map((report) => ({ ...report, name: world.nameOf(report.path) }));
  const names = (files) => files.map(({ name }) => name).sort();
  const said = JSON.stringify(reports.map(({ name, result, reason }) => [name, result, reason]));
  expect(names([...written.keys()]), `the files that changed are those reported as written: ${said}`).toEqual(
    names(reports.filter((report) => report.result === 'written')),
  );
  const resultOf = (file) => reports.find(({ name }) => name === file.name)?.result;
  world.tally[command === 'undo' ? 'undone' : 'written'] += written.size;
  return { batch: result.batch, written, resultOf, said };
}

export async function rescan(world) {
  const { written } = await run(world, 'scan', {
    selection: { paths: world.libraryFolders.map((name) => world.path(name)) },
  });
  expect(written.size).toBe(0);
  for (const copy of world.inReach.filter(({ name }) => !name.startsWith('backup/'))) {
    if (world.inReach.includes(copy.original)) copy.wasSeenBeside = true;
  }
}

/** A stereo tone measures its own peak level in LUFS, and its record says how far a bake has moved it. */
function expectTrackGain(file, target) {
  if (file.name.endsWith('.opus')) return expect(Object.keys(file.state.gain).join()).toMatch(/track_gain/i);
  const wanted = target - file.db - recordedDb(file.state);
  const gain = numberIn(file.state, 'replaygain_track_gain');
  expect(Math.abs(gain - wanted), `${file.name} has ${gain} dB for ${wanted} dB`).toBeLessThan(TOLERANCE_DB);
}

/** `apply`, `clear` or `unbake` on one file or folder. */
export async function change(world, command, place, { bake = undefined, dryRun = false, settings }) {
  const args = { selection: { paths: [world.path(place)] }, settings, dryRun, ...(bake && { bake }) };
  const { batch, written, resultOf, said } = await run(world, command, args);
  expect(batch === null, `a batch is made if, and only if, a file is written: ${said}`).toBe(written.size === 0);
  if (batch !== null) world.batches.push(batch);
  for (const [file, before] of written) {
    expect(isUnder(file, place) && !dryRun, `${file.name} was meant`).toBe(true);
    if (!bake && command !== 'unbake') expect(file.state.audio, `the audio of ${file.name}`).toEqual(before.audio);
    file.changes.push({ batch, before, after: file.state });
  }
  for (const file of dryRun ? [] : world.inReach.filter((each) => isUnder(each, place))) {
    expect(resultOf(file), `${file.name}: ${said}`).toMatch(command === 'unbake' ? /^(?!failed)/ : /written|unchanged/);
    if (command === 'apply') expectTrackGain(file, settings.target);
    if (command === 'clear')
      expect(Object.keys(file.state.gain).filter((key) => !/mp3r?gain_|evengain_bake/i.test(key))).toEqual([]);
    if (command === 'unbake') expect(recordedDb(file.state) || 0, `${file.name}: ${said}`).toBe(0);
  }
}

/**
 * A copy whose original is gone looks like a move to another drive, unless a scan saw the two side by side. A copy that
 * the user names stands in for an original that is out of reach.
 */
function inheritChanges(world, copy, place) {
  const isNamed = place !== undefined && isUnder(copy, place);
  for (let heir = copy; heir.original; heir = heir.original) {
    const { original } = heir;
    const isGone = world.deleted.includes(original) && (isNamed || (!copy.wasSeenBeside && !isUnder(copy, 'backup')));
    if (original.changes.length === 0 || !(isGone || (isNamed && !world.isInReach(original)))) continue;
    Object.assign(copy, { changes: original.changes, base: original.base, isExact: false });
    return void Object.assign(original, { changes: [], base: original.state });
  }
}

/** The newest change goes, and with it those before it whose undo was asked for and had to wait. */
function takeBack(file, before, said) {
  const { changes, state } = file;
  let first = changes.length - 1;
  while (first > 0 && (changes[first - 1].isAsked || changes[first].isOvertaken)) first--;
  const index = changes.findIndex((each, i) => i >= first && isSameLevel(each.before, state));
  expect(index, `undo leaves ${file.name} with an earlier gain and audio: ${said}`).toBeGreaterThanOrEqual(0);
  const undone = changes.splice(index);
  const isUntouched = undone.every((each, i) => each.after === (undone[i + 1]?.before ?? before));
  if (isUntouched) expect(state.bytes, `undo gives ${file.name} its bytes back`).toBe(undone[0].before.bytes);
  else file.isExact = false;
}

/** Of a batch, of a place, or with neither, of the newest batch. */
export async function undo(world, { batch = undefined, place = undefined }) {
  const live = (file) => file.changes.filter(({ isOvertaken }) => !isOvertaken);
  const newest = Math.max(0, ...world.files.flatMap(live).map((each) => each.batch));
  const selection = place === undefined ? undefined : { paths: [world.path(place)] };
  const { written, resultOf, said } = await run(world, 'undo', { batch, selection });

  for (const file of world.files) {
    if (written.has(file) && file.changes.length === 0) inheritChanges(world, file, place);
    const isInPlace = place === undefined || isUnder(file, place);
    const asked = file.changes.filter((each) => {
      if (batch !== undefined) return each.batch === batch;
      return place === undefined ? each.batch >= newest : each.isOvertaken || each === file.changes.at(-1);
    });
    if (written.has(file)) {
      const wasWaiting = file.changes.at(-1)?.isAsked && place === undefined && batch === undefined;
      expect(isInPlace && (asked.length > 0 || wasWaiting), `${file.name} was meant: ${said}`).toBe(true);
      takeBack(file, written.get(file), said);
      continue;
    }
    if (!isInPlace) continue;
    for (const each of asked) each.isAsked = true;
    // A plain undo may first have to pass the batches of files that are gone, and a moved file may have a twin.
    const hasTwin = [...world.files, ...world.deleted].some((other) => other !== file && other.origin === file.origin);
    const isDue = (batch ?? place) !== undefined && world.isInReach(file) && !(file.hasMoved && hasTwin);
    const last = file.changes.at(-1);
    if (!isDue || !asked.includes(last) || file.changes.some(({ isOvertaken }) => isOvertaken)) continue;
    expect.fail(`${file.name} is ${resultOf(file) ?? 'passed over'}, and not undone: ${said}`);
  }
}

/** Every file returns to its first bytes, or else to its first gain and audio with the other taggers' edits. */
export async function undoEverything(world) {
  world.setUnplugged(false);
  for (const batch of world.batches.toReversed()) await undo(world, { batch });
  for (const file of world.files) {
    for (let left = file.changes.length; left > 0 && !isSameLevel(file.state, file.base); left--) {
      await undo(world, { place: file.name });
    }
    expect(levelOf(file.state), `${file.name} is as it was`).toEqual(levelOf(file.base));
    if (file.isExact) expect(file.state.bytes, `${file.name} has its first bytes`).toBe(file.base.bytes);
  }
}
