import { buildFrame, type Dialect } from './frames.ts';
import { LATIN1, textBody } from './text.ts';

const NO_GENRE = 255;

/** The fields of an ID3v1 tag as frames. Their bytes are copied as they are, whatever code page they are in. */
export function framesFromV1(v1: Buffer, dialect: Dialect): Buffer[] {
  const text = (start: number, end: number): string =>
    v1.toString('latin1', start, end).split('\0')[0]!.replace(/ +$/, '');
  // ID3v1.1 gives the comment's last two bytes to a zero and the track number.
  const track = v1[125] === 0 ? v1[126]! : 0;
  const fields = [
    ['TT2', 'TIT2', text(3, 33)],
    ['TP1', 'TPE1', text(33, 63)],
    ['TAL', 'TALB', text(63, 93)],
    ['TYE', dialect.version === 4 ? 'TDRC' : 'TYER', text(93, 97)],
    ['COM', 'COMM', text(97, 127)],
    ['TRK', 'TRCK', track ? String(track) : ''],
    ['TCO', 'TCON', v1[127] === NO_GENRE ? '' : `(${v1[127]})`],
  ] as const;
  return fields
    .filter(([, , value]) => value !== '')
    .map(([shortId, id, value]) => {
      const body = id === 'COMM' ? textBody(LATIN1, 'eng', ['', value]) : textBody(LATIN1, '', [value]);
      return buildFrame(dialect.version === 2 ? shortId : id, body, dialect);
    });
}
