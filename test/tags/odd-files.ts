import { crc32, deflateSync } from 'node:zlib';
import { ffmpeg } from '../support/programs.ts';
import {
  aiff,
  apeTag,
  atom,
  bareMp3,
  be,
  chunk,
  dsf,
  flac,
  flacPicture,
  freeform,
  id3,
  id3Frame,
  id3Title,
  id3v1,
  join,
  le,
  LYRICS3,
  m4a,
  noise,
  ogg,
  oggCover,
  patched,
  syncsafe,
  tone,
  txxx,
  unsynchronised,
  userData,
  vorbisComment,
  wav,
} from './builders.ts';

const GAIN = 'replaygain_track_gain';
const oldGain = (version) => txxx(version, GAIN, '+1,5');
const picture = (version, size) => id3Frame(version, 'APIC', join('\0image/png\0\x03\0', noise(size)));
const mp3With = (tag, after = '') => join(tag, bareMp3(), after);
const comments = (...more) => [4, vorbisComment(['TITLE=Caf\xc3\xa9', 'empty=', ...more])];
const title = atom('\xa9nam', atom('data', be(1), be(0), 'Title'));
const samples = chunk('data', noise(2000));
const THREE_CASES = [
  'REPLAYGAIN_TRACK_GAIN=-1.00 dB',
  'replaygain_track_gain=-2.00 dB',
  'ReplayGain_Track_Gain=-3.00 dB',
];
const fragmented = (flags) => tone('m4a', ['-movflags', flags, '-frag_duration', '100000']);
const piped = (...args) => ffmpeg('-f', 'lavfi', '-i', 'sine=d=0.3', ...args, '-');

function withExtendedHeader() {
  const frames = join(id3Title(3), oldGain(3));
  return id3(3, [be(10), be(0x8000, 2), be(400), be(crc32(frames)), frames], { flags: 0x40, padding: 400 });
}

function compressedGain() {
  const body = join(`\0${GAIN}\0-3 dB`);
  return id3Frame(3, 'TXXX', join(be(body.length), deflateSync(body)), 0x80);
}

/** Files that must be tagged with nothing else changed. Each name ends with its extension. */
export const ODD_FILES = {
  'ID3v2.2.mp3': () => mp3With(id3(2, [id3Title(2), oldGain(2)], { padding: 20 })),
  'unknown and duplicate frames.mp3': () =>
    mp3With(id3(3, [id3Title(3), id3Frame(3, 'XYZ1', noise(40)), oldGain(3), id3Title(3), oldGain(3)])),
  'an unsynchronised ID3v2.3.mp3': () =>
    mp3With(id3(3, [unsynchronised(join(oldGain(3), picture(3, 3000), id3Title(3)))], { flags: 0x80, padding: 300 })),
  'an unsynchronised ID3v2.4.mp3': () =>
    mp3With(
      id3(
        4,
        [
          id3Frame(
            4,
            'TXXX',
            join(syncsafe(53), unsynchronised(join([1], Buffer.from(`\ufeff${GAIN}\0\ufeff-3`, 'utf16le')))),
            3,
          ),
        ],
        { flags: 0x80 },
      ),
    ),
  'an extended header with a checksum.mp3': () => mp3With(withExtendedHeader()),
  'an ID3v2.4 extended header.mp3': () => mp3With(id3(4, [syncsafe(6), [1, 0], id3Title(4)], { flags: 0x40 })),
  'a footer.mp3': () => mp3With(id3(4, [id3Title(4), oldGain(4)], { flags: 0x10 })),
  'a compressed gain frame.mp3': () => mp3With(id3(3, [compressedGain(), id3Title(3)])),
  'leftovers in the padding.mp3': () => mp3With(id3(3, [id3Title(3), Buffer.alloc(30), 'leftovers'])),
  'two ID3v2 tags.mp3': () => mp3With(join(id3(3, [id3Title(3)]), id3(4, [id3Title(4), oldGain(4)]))),
  'junk between tag and audio.mp3': () => mp3With(join(id3(3, [id3Title(3)]), Buffer.alloc(100), noise(3000))),
  'a rip that starts mid-frame.mp3': () => bareMp3().subarray(101),
  'ID3v2, APEv2, Lyrics3 and ID3v1.mp3': () =>
    mp3With(id3(3, [id3Title(3)]), join(apeTag({ Title: 'T', [GAIN]: '1 dB' }), LYRICS3, id3v1())),
  'an APEv1 tag.mp3': () => mp3With('', apeTag({ Title: 'T', [GAIN]: '1 dB' }, { version: 1000 })),
  'an encoder header.mp3': () => tone('mp3'),
  'layer II.mp2': () => tone('mp2'),
  'ADTS.aac': () => tone('aac'),

  'no padding.flac': () => flac([comments(...THREE_CASES)]),
  'no comment block.flac': () => flac([[1, Buffer.alloc(400)]]),
  'no other block.flac': () => flac([]),
  'an empty comment block.flac': () =>
    flac([
      [4, vorbisComment([])],
      [1, ''],
    ]),
  'a cover before the padding.flac': () => flac([comments(), [6, flacPicture(5000)], [1, Buffer.alloc(500)]]),
  'ID3 before and after.flac': () => join(id3(3, [id3Title(3), oldGain(3)]), flac([comments()]), id3v1()),

  'a large cover.ogg': () => ogg('ogg', ['replaygain_track_gain=1 dB', oggCover(300_000)]),
  'a large cover.opus': () => ogg('opus', [oggCover(300_000)], { segmentsPerPage: 16 }),
  'small pages.ogg': () => ogg('ogg', [...THREE_CASES, oggCover(900), 'RG_RADIO=+2.00 dB'], { segmentsPerPage: 2 }),
  'audio on the page of the comments.ogg': () => ogg('ogg', ['TITLE=T'], { sharing: true }),
  'a full page of comments.opus': () => ogg('opus', [`A=${'a'.repeat(255 * 255 - 30)}`]),
  'binary data behind the comments.opus': () => ogg('opus', ['R128_TRACK_GAIN=5'], { trailer: '\x01binary\0\0' }),
  'a chain.ogg': () => join(ogg('ogg', ['TITLE=One']), ogg('ogg', ['TITLE=Two'], { serial: 8 })),
  'FLAC in Ogg.oga': () => tone('oga', ['-c:a', 'flac']),

  'moov last.m4a': () => tone('m4a'),
  'moov first.m4a': () => tone('m4a', ['-movflags', 'faststart']),
  'fragments.m4a': () => fragmented('empty_moov'),
  'fragments with relative offsets.m4a': () => fragmented('default_base_moof'),
  'no udta.m4a': () => m4a(''),
  'a udta that ends with zeros.m4a': () => m4a(atom('udta', atom('name', 'x'), be(0))),
  'free space behind moov.m4a': () => m4a(userData([title]), atom('free', Buffer.alloc(2000))),
  'gain under two owners.m4a': () =>
    m4a(
      userData(
        [freeform(GAIN.toUpperCase(), '1 dB'), title, freeform(GAIN, '2 dB', 'org.hydrogenaudio.replaygain')],
        atom('free', Buffer.alloc(600)),
      ),
    ),

  'odd chunks.wav': () =>
    wav(
      chunk('note', 'odd'),
      chunk('data', noise(2001)),
      chunk('id3 ', id3(3, [id3Title(3)], { padding: 1 })),
      chunk('last', 'x'),
    ),
  'no final pad byte.wav': () => wav(chunk('data', noise(2001), { pad: false })),
  'a wrong outer size.wav': () => patched(wav(samples), 4, le(99999)),
  'RF64.wav': () => tone('wav', ['-rf64', 'always'], { seconds: 0.02 }),
  'odd chunks.aiff': () => aiff(chunk('ANNO', 'odd', { size: be })),
  'no tag.dsf': () => dsf(),
  'a tag.dsf': () => dsf(id3(3, [id3Title(3), oldGain(3)])),
  'WavPack with ID3v1.wv': () => join(tone('wv', [], { seconds: 0.02 }), id3v1()),
  'TTA.tta': () => tone('tta', [], { seconds: 0.02 }),
  'WMA.wma': () => tone('wma', [], { tags: { title: 'T', [GAIN]: '1 dB' } }),
  'Matroska.mka': () => tone('mka', ['-c:a', 'libvorbis'], { tags: { title: 'T', artist: 'A' } }),
  'a live stream.webm': () => piped('-c:a', 'libopus', '-f', 'webm'),
};
