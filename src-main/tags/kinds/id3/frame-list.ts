import type { GainField } from '../../../../src-shared/gain-tags.ts';
import { NO_BYTES } from '../../bytes.ts';
import { COMMON_KEYS, inSlot, MP3GAIN_KEYS, slotOf, SOUND_CHECK_KEY, textFields } from '../../gain-text.ts';
import type { Role, TagList } from '../../edit/tag-list.ts';
import { buildFrame, type Dialect, frameBody, frameId } from './frames.ts';
import { type Chapter, chapterOf } from './chapters.ts';
import type { Id3Tag } from './tag.ts';
import { decodeStrings, LATIN1, textBody, UTF16 } from './text.ts';
import { alignedRgad, alignedRva2, rgadFields, rva2Fields } from './volume-frames.ts';

const KEYS = { ...COMMON_KEYS, ...MP3GAIN_KEYS };
/** ffmpeg makes a comment's description the key of its text, so a comment can hold gain as well as Sound Check. */
const COMMENT_KEYS = { ...COMMON_KEYS, [SOUND_CHECK_KEY.toUpperCase()]: 'soundCheck' } as const;

interface Described {
  /** Empty for a user text frame, and three letters for a comment. */
  language: string;
  key: string;
  values: string;
}

function describedText(frame: Buffer, dialect: Dialect): Described | null {
  const id = frameId(frame, dialect);
  const isComment = id === 'COMM' || id === 'COM';
  const body = isComment || id === 'TXXX' || id === 'TXX' ? frameBody(frame, dialect) : null;
  if (!body?.length) return null;
  const textStart = isComment ? 4 : 1;
  const [key = '', ...values] = decodeStrings(body[0]!, body.subarray(textStart)).split('\0', 64);
  return { language: body.toString('latin1', 1, textStart), key, values: values.join('\0') };
}

function describedFrame(dialect: Dialect, text: Described, encoding: number, terminated = false): Buffer {
  const id = (text.language ? 'COMM' : 'TXXX').slice(0, dialect.version === 2 ? 3 : 4);
  return buildFrame(id, textBody(encoding, text.language, [text.key, ...text.values.split('\0')], terminated), dialect);
}

function frameFields(frame: Buffer, dialect: Dialect): GainField[] {
  const id = frameId(frame, dialect);
  if (id === 'RVA2' || id === 'RGAD') {
    return (id === 'RVA2' ? rva2Fields : rgadFields)(frameBody(frame, dialect) ?? NO_BYTES);
  }
  const text = describedText(frame, dialect);
  if (!text) return [];
  const slot = slotOf(text.language ? COMMENT_KEYS : KEYS, text.key);
  const fields = slot ? textFields('id3v2', slot, text.key, text.values) : [];
  return text.language && slot !== 'soundCheck' ? fields.map((field) => ({ ...field, part: 'comment' })) : fields;
}

function chapterGain(frame: Buffer, dialect: Dialect): GainField[] {
  return frameFields(frame, dialect)
    .map((field) => inSlot('chapter', field))
    .filter(({ slot }) => slot === 'chapter');
}

function framesWithoutGain({ frames, dialect }: Chapter): Buffer[] {
  return frames.filter((inner) => chapterGain(inner, dialect).length === 0);
}

function entryFields(frame: Buffer, dialect: Dialect): GainField[] {
  const chapter = chapterOf(frame, dialect);
  if (!chapter) return frameFields(frame, dialect);
  const part = `chapter ${chapter.name}`;
  return chapter.frames.flatMap((inner) => chapterGain(inner, chapter.dialect)).map((field) => ({ ...field, part }));
}

function formOf({ version, unsynchronised, plainSizes }: Dialect): string {
  return `${version}${unsynchronised ? 'u' : ''}${plainSizes ? 'p' : ''}`;
}

/** Another program may have changed the tag's version since the frame was saved. */
function translated(frame: Buffer, form: string, dialect: Dialect): Buffer {
  const old = { version: parseInt(form), unsynchronised: form.includes('u'), plainSizes: form.includes('p') };
  const text = describedText(frame, old);
  if (text) return describedFrame(dialect, text, /[\u0100-\uffff]/.test(text.key + text.values) ? UTF16 : LATIN1);
  const chapter = chapterOf(frame, old);
  if (chapter) return dialect.version > 2 ? chapter.rebuild(chapter.frames, dialect) : NO_BYTES;
  const body = frameBody(frame, old);
  return body && dialect.version > 2 ? buildFrame(frameId(frame, old), body, dialect) : NO_BYTES;
}

export function frameList(tag: Id3Tag, id: string, role: Role): TagList {
  return {
    id,
    role,
    place: 'id3v2',
    form: formOf(tag),
    holdsSoundCheck: true,
    entries: tag.frames.map((bytes) => ({ bytes, fields: entryFields(bytes, tag) })),
    spell({ slot, key, text }, old) {
      const described = { language: slot === 'soundCheck' ? 'eng' : '', key, values: text };
      const encodings = old && frameBody(old.bytes, tag)?.[0] === UTF16 ? [LATIN1, UTF16] : [LATIN1];
      return encodings.flatMap((encoding) =>
        [false, true].map((ended) => describedFrame(tag, described, encoding, ended)),
      );
    },
    align({ bytes }, update) {
      const chapter = chapterOf(bytes, tag);
      if (chapter) return chapter.rebuild(framesWithoutGain(chapter));
      const name = frameId(bytes, tag);
      const old = name === 'RVA2' || name === 'RGAD' ? frameBody(bytes, tag) : null;
      if (!old) return undefined;
      const body = (name === 'RVA2' ? alignedRva2 : alignedRgad)(old, update);
      if (!body) return NO_BYTES;
      return body.equals(old) ? bytes : buildFrame(name, body, tag);
    },
    adopt: (bytes, form) => translated(bytes, form, tag),
    shells: {
      nameOf: (bytes) => chapterOf(bytes, tag)?.name,
      refill(bytes, saved) {
        const [now, then] = [chapterOf(bytes, tag)!, chapterOf(saved, tag)!];
        const gain = then.frames.filter((inner) => chapterGain(inner, then.dialect).length > 0);
        return now.rebuild([...framesWithoutGain(now), ...gain]);
      },
    },
  };
}
