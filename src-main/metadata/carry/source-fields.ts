import type { IAudioMetadata, ITag } from 'music-metadata';
import type { Field } from './copied-tags.ts';
import { knownName } from './field-names.ts';
import { MUSICBRAINZ_OWNER } from './source-frames.ts';

/** Where a file has several kinds of tag, each field comes from the first that has it. */
const KINDS = [
  'vorbis',
  'iTunes',
  'asf',
  'matroska',
  'ID3v2.4',
  'ID3v2.3',
  'ID3v2.2',
  'APEv2',
  'exif',
  'AIFF',
  'ID3v1',
];
/** In these, any name may be used. The others have a prefix for names of the user's own. */
const FREE_KINDS = ['asf', 'matroska', 'APEv2', 'ID3v1'];
const CUSTOM_PREFIX = /^(TXXX?:|----:com\.apple\.iTunes:)/;
/** Matroska names a thing by its level. */
const ALBUM_LEVEL: Record<string, string> = { TITLE: 'ALBUM', ARTIST: 'ALBUMARTIST', PART_NUMBER: 'DISCNUMBER' };

function textOf(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return String(value);
  if (value === true) return '1';
  const { text, descriptor, owner_identifier: owner, identifier } = (value ?? {}) as Record<string, unknown>;
  if (owner === MUSICBRAINZ_OWNER && identifier instanceof Uint8Array)
    return Buffer.from(identifier).toString('latin1');
  return typeof text === 'string' && !descriptor ? text : undefined;
}

/** `standard` holds the names that the tag has in their standard places, which a custom field then does not join. */
function nameOf(kind: string, id: string, standard: Set<string | undefined>): string | undefined {
  // A copy's Vorbis comments are spelled like the original's.
  if (kind === 'vorbis') return id;
  if (kind === 'AIFF' && id === 'NAME') return 'TITLE';
  const name = id.replace(kind === 'matroska' ? /^\w+:/ : CUSTOM_PREFIX, '');
  if (CUSTOM_PREFIX.test(id) && standard.has(knownName(name))) return name;
  const atAlbumLevel = kind === 'matroska' && id.startsWith('album:') ? ALBUM_LEVEL[name] : undefined;
  return atAlbumLevel ?? knownName(name) ?? (name !== id || FREE_KINDS.includes(kind) ? name : undefined);
}

/** ID3v2.3 keeps the day and the month in a frame of their own. */
function withWholeDate(tags: ITag[]): ITag[] {
  const day = /^(\d\d)(\d\d)$/.exec(String(tags.find(({ id }) => id === 'TDAT' || id === 'TDA')?.value));
  const isYear = ({ id, value }: ITag): boolean => /^TYER?$/.test(id) && /^\d{4}$/.test(String(value));
  return tags.map((tag) => (day && isYear(tag) ? { ...tag, value: `${String(tag.value)}-${day[2]}-${day[1]}` } : tag));
}

/** Each only once: music-metadata reads the tag of a Musepack file twice. */
function fieldsIn(kind: string, tags: ITag[]): Field[] {
  const fields = new Map<string, Field>();
  const standard = new Set(tags.map(({ id }) => knownName(id)));
  // Matroska may have a title for the file as well as for its track.
  const hasTrackTitle = tags.some(({ id }) => id === 'track:TITLE');
  for (const { id, value: stored } of withWholeDate(tags)) {
    const [name, value] = [nameOf(kind, id, standard), textOf(stored)];
    if (!name || value === undefined || (hasTrackTitle && id === 'segment:title')) continue;
    fields.set(`${name}=${value}`, { name, value });
  }
  return [...fields.values()];
}

export function fieldsOf(native: IAudioMetadata['native']): Field[] {
  const keyOf = ({ name }: Field): string => knownName(name) ?? name.toUpperCase();
  return KINDS.reduce((fields: Field[], kind) => {
    const taken = new Set(fields.map(keyOf));
    return fields.concat(fieldsIn(kind, native[kind] ?? []).filter((field) => !taken.has(keyOf(field))));
  }, []);
}
