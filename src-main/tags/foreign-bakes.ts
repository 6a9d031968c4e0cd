import type { Format } from '../../src-shared/formats.ts';
import type { GainField } from '../../src-shared/gain-tags.ts';

/** The undo records of programs that bake gain into AAC. Each starts with the steps of the two channels. */
const RECORDS: { format: Format; key: string; program: string }[] = [
  { format: 'mp4', key: 'REPLAYGAIN_UNDO', program: 'aacgain' },
  { format: 'mp4', key: 'MP3RGAIN_UNDO', program: 'mp3rgain' },
  { format: 'adts', key: 'MP3GAIN_UNDO', program: 'mp3rgain' },
];

/** What to tell the user about a bake that only the program that made it can reverse. */
export function foreignBake(format: Format, fields: GainField[]): string | undefined {
  const found = RECORDS.find(
    (record) =>
      record.format === format &&
      fields.some(({ key, text }) => key.toUpperCase() === record.key && /[1-9]/.test(text)),
  );
  return found && `${found.program} changed this file, which Evengain cannot reverse. Undo that with ${found.program}.`;
}
