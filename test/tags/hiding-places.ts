import {
  aiff,
  apeTag,
  atom,
  bareMp3,
  be,
  chunk,
  dsf,
  flac,
  freeform,
  id3,
  id3Frame,
  id3Title,
  id3v1,
  join,
  m4a,
  noise,
  ogg,
  tone,
  txxx,
  userData,
  vorbisComment,
  wav,
} from './builders.ts';
import { madeBy, saved } from './judges.ts';

/** Every planted gain has these digits, which no measurement of the test tones gives. */
export const STALE = '3001';
const R128 = ['R128_TRACK_GAIN', `-${STALE}`];
const USUAL = ['REPLAYGAIN_TRACK_GAIN', `-9.${STALE} dB`];
const SHORT = ['REPLAYGAIN_GAIN', `-9.${STALE} dB`];
const ALL = [R128, USUAL, SHORT];

const comments = (pairs) => ['TITLE=T', ...pairs.map((pair) => pair.join('='))];
const id3With = (pairs, version = 3) =>
  id3(version, [id3Title(version), ...pairs.map((pair) => txxx(version, ...pair))]);
const apeWith = (pairs) => apeTag({ Title: 'T', ...Object.fromEntries(pairs) });
const flags = (option, pairs) => pairs.flatMap((pair) => [option, pair.join('=')]);
const samples = () => chunk('data', noise(8000));
const title = atom('\xa9nam', atom('data', be(1), be(0), 'Title'));
const chapter = (version, name, pairs) =>
  id3Frame(
    version,
    'CHAP',
    join(
      `${name}\0`,
      be(0),
      be(100),
      be(0xffffffff),
      be(0xffffffff),
      id3Title(version),
      ...pairs.map((pair) => txxx(version, ...pair)),
    ),
  );

/** The file that ffmpeg makes of a tone and a further input. */
const muxed = (format, input, ...args) =>
  madeBy(tone('wav'), 'ffmpeg', (from, to) => ['-v', 'error', '-i', from, ...input, ...args, '-f', format, to]);
const withChapter = (format, ...args) => {
  const text = `;FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/1000\nSTART=0\nEND=200\n${comments(ALL).join('\n')}\n`;
  return muxed(format, ['-i', saved(text, 'chapters.txt')], '-map_chapters', '1', ...args);
};
const twoStreams = (format, ...args) => muxed(format, [], '-map', '0', '-map', '0', '-c:a', 'libvorbis', ...args);

function quickTimeMeta([key, text]) {
  return atom(
    'meta',
    atom('hdlr', be(0, 8), 'mdta', Buffer.alloc(14)),
    atom('keys', be(0), be(2), atom('mdta', 'title'), atom('mdta', key)),
    atom('ilst', atom(be(1), atom('data', be(1), be(0), 'T')), atom(be(2), atom('data', be(1), be(0), text))),
  );
}

/** An M4A whose only track ends with this atom. */
function inTrack(extra) {
  const source = m4a('');
  const [moov, trak] = ['moov', 'trak'].map((type) => source.lastIndexOf(type) - 4);
  const trakEnd = trak + source.readUInt32BE(trak);
  const track = atom('trak', source.subarray(trak + 8, trakEnd), extra);
  return join(source.subarray(0, moov), atom('moov', source.subarray(moov + 8, trak), track, source.subarray(trakEnd)));
}

/** Each container without gain, and whether a tag may stand in front of it. */
const CONTAINERS = {
  mp3: [() => tone('mp3'), true],
  aac: [() => tone('aac'), true],
  flac: [() => flac([]), true],
  ogg: [() => ogg('ogg', []), true],
  opus: [() => ogg('opus', []), true],
  wav: [() => wav(samples()), true],
  aiff: [() => aiff(), true],
  wv: [() => tone('wv'), true],
  tta: [() => tone('tta'), true],
  m4a: [() => tone('m4a'), false],
  wma: [() => tone('wma'), false],
  mka: [() => tone('mka', ['-c:a', 'libvorbis']), false],
  dsf: [() => dsf(id3With([])), false],
};

/** Files whose gain is not in the usual keys of the format's own tag. Each name ends with its extension. */
export const HIDING_PLACES = {
  ...Object.fromEntries(
    Object.entries(CONTAINERS).flatMap(([extension, [make, mayLead]]) => [
      [`APEv2 behind.${extension}`, () => join(make(), apeWith(ALL))],
      ...(mayLead ? [[`ID3v2 in front.${extension}`, () => join(id3With(ALL), make())]] : []),
    ]),
  ),
  'other keys.flac': () => flac([[4, vorbisComment(comments([R128, SHORT]))]]),
  'other keys.ogg': () => ogg('ogg', comments([R128, SHORT])),
  'other keys.opus': () => ogg('opus', comments([SHORT])),
  'other keys.m4a': () => m4a(userData([title, freeform(...R128), freeform(...SHORT, 'org.example')])),
  'other keys.wma': () => tone('wma', flags('-metadata', [R128, SHORT])),
  'other keys.wav': () => wav(samples(), chunk('id3 ', id3With([R128, SHORT]))),
  'other keys.aiff': () => aiff(chunk('ID3 ', id3With([R128, SHORT]), { size: be })),
  'other keys.dsf': () => dsf(id3With([R128, SHORT])),
  'other keys.mka': () => tone('mka', ['-c:a', 'libvorbis', ...flags('-metadata', ALL)]),
  'a comment frame.mp3': () => join(id3(3, [id3Title(3), id3Frame(3, 'COMM', `\0eng${USUAL.join('\0')}`)]), bareMp3()),
  'three ID3v2 tags.mp3': () => join(id3With([]), id3With([R128], 4), id3With([USUAL]), bareMp3()),
  'two ID3v2 chunks.wav': () => wav(chunk('id3 ', id3With([])), samples(), chunk('ID3 ', id3With(ALL))),
  'stray bytes behind the tag.wav': () => join(wav(samples(), chunk('id3 ', id3With(ALL))), Buffer.alloc(2000)),
  'APEv2 and ID3v1 behind no tag.dsf': () => join(dsf(), apeWith(ALL), id3v1()),
  'ID3v2.3 chapters.mp3': () => join(id3(3, [chapter(3, 'a', ALL), chapter(3, 'b', [USUAL]), id3Title(3)]), bareMp3()),
  'ID3v2.4 chapters.mp3': () => withChapter('mp3'),
  'a chapter.mka': () => withChapter('matroska', '-c:a', 'libvorbis'),
  'the stream.webm': () => tone('webm', ['-c:a', 'libopus', ...flags('-metadata:s', ALL)]),
  'another stream.mka': () => twoStreams('matroska', ...flags('-metadata:s:1', ALL)),
  'another stream.ogg': () => twoStreams('ogg', ...flags('-metadata:s:1', ALL)),
  'a cover stream.ogg': () =>
    muxed(
      'ogg',
      ['-f', 'lavfi', '-i', 'color=s=16x16:d=0.04'],
      '-c:a',
      'libvorbis',
      '-c:v',
      'libtheora',
      ...flags('-metadata', ALL),
    ),
  'a later link.ogg': () => join(ogg('ogg', comments([])), ogg('ogg', comments(ALL), { serial: 8 })),
  'every link.opus': () => join(...[7, 8, 7].map((serial) => ogg('opus', comments([R128]), { serial }))),
  'mdta keys.m4a': () => tone('m4a', ['-movflags', 'use_metadata_tags+faststart', ...flags('-metadata', ALL)]),
  'QuickTime keys.m4a': () => m4a(join(quickTimeMeta(USUAL), userData([title]))),
  'a second udta.m4a': () => m4a(join(userData([title]), userData([freeform(...USUAL)]))),
  "a track's items.m4a": () => inTrack(userData([freeform(...USUAL)])),
};
