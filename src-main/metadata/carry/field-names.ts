import type { Field } from './copied-tags.ts';

interface Spelling {
  /** The frame in ID3v2.4. */
  id3?: string;
  mp4?: string;
  /** The name in a user-defined frame or item, if it is another than in Vorbis comments. */
  custom?: string;
  /** The chunk in a WAV file's INFO list. */
  info?: string;
  /** Only read: older ID3 versions, APEv2, ASF, Matroska, AIFF and ffmpeg. */
  others?: string[];
}

/** The names that players and taggers agree on. Any other is carried over as it is. */
const SPELLINGS: Record<string, Spelling> = {
  TITLE: { id3: 'TIT2', mp4: '©nam', info: 'INAM', others: ['TT2'] },
  ARTIST: { id3: 'TPE1', mp4: '©ART', info: 'IART', others: ['TP1', 'Author', 'AUTH'] },
  ALBUM: { id3: 'TALB', mp4: '©alb', info: 'IPRD', others: ['TAL', 'WM/AlbumTitle'] },
  ALBUMARTIST: { id3: 'TPE2', mp4: 'aART', others: ['TP2', 'Album Artist', 'ALBUM_ARTIST', 'WM/AlbumArtist'] },
  TRACKNUMBER: {
    id3: 'TRCK',
    mp4: 'trkn',
    info: 'ITRK',
    others: ['TRK', 'Track', 'IPRT', 'PART_NUMBER', 'WM/TrackNumber'],
  },
  TRACKTOTAL: { others: ['TOTALTRACKS', 'TOTAL_PARTS'] },
  DISCNUMBER: { id3: 'TPOS', mp4: 'disk', others: ['TPA', 'Disc', 'WM/PartOfSet'] },
  DISCTOTAL: { others: ['TOTALDISCS'] },
  DATE: { id3: 'TDRC', mp4: '©day', info: 'ICRD', others: ['TYER', 'TYE', 'Year', 'DATE_RELEASED', 'WM/Year'] },
  ORIGINALDATE: { id3: 'TDOR', others: ['TORY', 'TOR', 'WM/OriginalReleaseYear'] },
  GENRE: { id3: 'TCON', mp4: '©gen', info: 'IGNR', others: ['TCO', 'gnre', 'WM/Genre'] },
  COMMENT: { id3: 'COMM', mp4: '©cmt', info: 'ICMT', others: ['COM', 'ANNO'] },
  LYRICS: { id3: 'USLT', mp4: '©lyr', others: ['ULT', 'UNSYNCEDLYRICS', 'WM/Lyrics'] },
  COMPOSER: { id3: 'TCOM', mp4: '©wrt', others: ['TCM', 'WM/Composer'] },
  CONDUCTOR: { id3: 'TPE3', others: ['TP3', 'WM/Conductor'] },
  LYRICIST: { id3: 'TEXT', others: ['TXT', 'WM/Writer'] },
  REMIXER: { id3: 'TPE4', others: ['TP4', 'MixArtist', 'WM/ModifiedBy'] },
  ENGINEER: { info: 'IENG' },
  GROUPING: { id3: 'TIT1', mp4: '©grp', others: ['TT1', 'WM/ContentGroupDescription'] },
  WORK: { mp4: '©wrk' },
  MOVEMENTNAME: { id3: 'MVNM', mp4: '©mvn' },
  SUBTITLE: { id3: 'TIT3', others: ['TT3', 'WM/SubTitle'] },
  DISCSUBTITLE: { id3: 'TSST', others: ['WM/SetSubTitle'] },
  COMPILATION: { id3: 'TCMP', mp4: 'cpil', others: ['TCP', 'WM/IsCompilation'] },
  BPM: { id3: 'TBPM', mp4: 'tmpo', others: ['TBP', 'WM/BeatsPerMinute'] },
  INITIALKEY: { id3: 'TKEY', others: ['TKE', 'WM/InitialKey'] },
  MOOD: { id3: 'TMOO', others: ['WM/Mood'] },
  LANGUAGE: { id3: 'TLAN', others: ['TLA', 'WM/Language'] },
  MEDIA: { id3: 'TMED', others: ['TMT', 'WM/Media'] },
  LABEL: { id3: 'TPUB', others: ['TPB', 'ORGANIZATION', 'PUBLISHER', 'WM/Publisher'] },
  ISRC: { id3: 'TSRC', others: ['TRC', 'WM/ISRC'] },
  COPYRIGHT: { id3: 'TCOP', mp4: 'cprt', info: 'ICOP', others: ['TCR', '©cpy', '(c) '] },
  ENCODEDBY: { id3: 'TENC', others: ['TEN', 'ENCODED_BY', 'WM/EncodedBy'] },
  ENCODER: { id3: 'TSSE', mp4: '©too', info: 'ISFT', others: ['TSS', 'WM/ToolName', 'WM/EncodingSettings'] },
  TITLESORT: { id3: 'TSOT', mp4: 'sonm', others: ['TST', 'WM/TitleSortOrder'] },
  ARTISTSORT: { id3: 'TSOP', mp4: 'soar', others: ['TSP', 'WM/ArtistSortOrder'] },
  ALBUMSORT: { id3: 'TSOA', mp4: 'soal', others: ['TSA', 'WM/AlbumSortOrder'] },
  ALBUMARTISTSORT: { id3: 'TSO2', mp4: 'soaa', others: ['TS2', 'WM/AlbumArtistSortOrder'] },
  COMPOSERSORT: { id3: 'TSOC', mp4: 'soco', others: ['TSC', 'WM/ComposerSortOrder'] },
  MUSICBRAINZ_TRACKID: { id3: 'UFID', custom: 'MusicBrainz Track Id', others: ['UFI'] },
  MUSICBRAINZ_RELEASETRACKID: { custom: 'MusicBrainz Release Track Id' },
  MUSICBRAINZ_ALBUMID: { custom: 'MusicBrainz Album Id' },
  MUSICBRAINZ_ARTISTID: { custom: 'MusicBrainz Artist Id' },
  MUSICBRAINZ_ALBUMARTISTID: { custom: 'MusicBrainz Album Artist Id' },
  MUSICBRAINZ_RELEASEGROUPID: { custom: 'MusicBrainz Release Group Id' },
  MUSICBRAINZ_WORKID: { custom: 'MusicBrainz Work Id' },
  ACOUSTID_ID: { custom: 'Acoustid Id' },
};

const NAMES = new Map(
  Object.entries(SPELLINGS).flatMap(([name, spelling]) =>
    [name, ...Object.values(spelling).flat()].map((spelled: string) => [spelled.toUpperCase(), name]),
  ),
);

/** ReplayGain, R128, vorbisgain, mp3gain, Sound Check, Windows Media, JRiver and Serato. */
const GAIN =
  /replay.?gain|^R128_|^RG_(RADIO|PEAK|AUDIOPHILE)$|^(MP3R?|AAC)GAIN_|^EVENGAIN_BAKE$|iTunNORM|^(PeakValue|AverageLevel)$|WMADRC|^(Album Gain|(Volume|Peak) Level \(.*\))$|auto(gain|tags)$/i;
/** The encoder, its padding, and facts of the stream. */
const ENCODING =
  /^(ENCODER([_ ]?(OPTIONS|SETTINGS))?|Encoding Params|iTunSMPB|WAVEFORMATEXTENSIBLE_CHANNEL_MASK|WMFSDK.*|DeviceConformanceTemplate|DURATION|BPS|NUMBER_OF_(FRAMES|BYTES)|_STATISTICS_.*)$/i;

/** The Vorbis name for any of a field's spellings. ASF puts a slash in MusicBrainz's names. */
export function knownName(spelled: string): string | undefined {
  return NAMES.get(spelled.toUpperCase().replace(/^(MUSICBRAINZ|ACOUSTID)\//, '$1 '));
}

export function spellingOf(name: string): Spelling {
  return Object.hasOwn(SPELLINGS, name) ? SPELLINGS[name]! : {};
}

/** Whether a tag of this name would be wrong in a copy. */
export function isStale(name: string): boolean {
  return GAIN.test(name) || ENCODING.test(name);
}

/** For tags that hold each name once, with all its values, and that keep a total with its number, as in `3/12`. */
export function groupedFields(fields: Field[]): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  const spelled = new Set(fields.map(({ name }) => name.toUpperCase()));
  // AUTHOR stands in for a missing ARTIST, but is a field of its own beside one.
  const nameOf = ({ name }: Field): string => {
    const known = knownName(name);
    return known && (known === name.toUpperCase() || !spelled.has(known)) ? known : name;
  };
  for (const [name, same] of Map.groupBy(fields, nameOf)) {
    const values = same.map(({ value }) => value).filter(Boolean);
    if (values.length > 0) groups.set(name, [...new Set(values)]);
  }
  for (const kind of ['TRACK', 'DISC']) {
    const [number, total] = [groups.get(`${kind}NUMBER`)?.[0], groups.get(`${kind}TOTAL`)?.[0]];
    if (number === undefined || total === undefined) continue;
    groups.set(`${kind}NUMBER`, [number.includes('/') ? number : `${number}/${total}`]);
    groups.delete(`${kind}TOTAL`);
  }
  // This is where ffmpeg and Windows put a comment in Vorbis comments and in ASF.
  const description = [...groups.keys()].find((name) => name.toUpperCase() === 'DESCRIPTION');
  if (description && !groups.has('COMMENT')) groups.set('COMMENT', groups.get(description)!).delete(description);
  return groups;
}
