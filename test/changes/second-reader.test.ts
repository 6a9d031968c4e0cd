import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { editorFor } from '../../src-main/tags/registry.ts';
import { makeTone } from '../support/programs.ts';
import { hashesIn, only, workshop } from './workshop.ts';

/** Gives an editor a fault: `spoil` gets its plan and the file's text. */
function withFaultyEditor(format, spoil) {
  const editor = editorFor(format);
  const { plan } = editor;
  const faulty = (file, edit) => spoil(plan(file, edit), file.read(0, file.size).toString('latin1'));
  const spy = vi.spyOn(editor, 'plan').mockImplementation(faulty);
  onTestFinished(() => spy.mockRestore());
}

const overwriting = (offset) => ({ offset, remove: 1, insert: Buffer.from('X') });
const inOrder = (splices) => splices.sort((a, b) => a.offset - b.offset);

describe.each([
  ['in place, by TagLib', 'flac', 'tone.flac', /TagLib/],
  ['in a copy, by TagLib', 'mp4', 'tone.m4a', /TagLib/],
  ['under a name with a backslash', 'flac', process.platform === 'win32' ? 'tone.flac' : 'a\\b.flac', /TagLib/],
])('a write is taken back %s', (_, format, name, reader) => {
  test('if it changes another tag', async () => {
    const shop = workshop();
    makeTone(join(shop.folder, name), { tags: { title: `The title${'.'.repeat(50)}` } });
    const before = hashesIn(shop.folder);
    withFaultyEditor(format, (splices, text) => inOrder([...splices, overwriting(text.indexOf('The title'))]));
    const { result, reason } = only(await shop.apply());
    expect([result, hashesIn(shop.folder), await shop.history()]).toEqual(['failed', before, []]);
    expect(reason).toMatch(reader);
    expect(reason).toMatch(/change to another tag.*title/i);
  });
});

test('a write is taken back if the reader finds another gain than ours', async () => {
  const shop = workshop();
  shop.add('flac.flac');
  const before = hashesIn(shop.folder);
  const editor = editorFor('flac');
  const { read } = editor;
  const spy = vi
    .spyOn(editor, 'read')
    .mockImplementation((file) => read(file).map((field) => ({ ...field, text: '7' })));
  onTestFinished(() => spy.mockRestore());
  expect([only(await shop.apply()).reason, hashesIn(shop.folder)]).toEqual([
    expect.stringMatching(/another gain/),
    before,
  ]);
});

test('a plan that touches the audio is never written', async () => {
  const shop = workshop();
  const path = shop.add('flac.flac');
  const before = hashesIn(shop.folder);
  withFaultyEditor('flac', (splices) => [...splices, overwriting(readFileSync(path).length - 500)]);
  expect([only(await shop.apply()).reason, hashesIn(shop.folder)]).toEqual([
    expect.stringMatching(/its audio/),
    before,
  ]);
});
