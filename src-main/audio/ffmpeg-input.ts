import { pathForPrograms } from '../base/paths.ts';

/**
 * The demuxers of containers that hold their own audio. Playlists and scripts (hls, dash, concat) are not among them, so
 * one that is saved as `.mp3` cannot make ffmpeg open anything else.
 */
const DEMUXERS =
  'aac,ac3,aiff,amr,ape,asf,au,avi,caf,dsf,dts,dtshd,eac3,flac,flv,iff,loas,matroska,mlp,mov,mp3,mpc,mpc8,mpeg,mpegts,' +
  'ogg,oma,rm,shn,spdif,tak,truehd,tta,voc,w64,wav,wv,xwma';

export interface ByteRange {
  start: number;
  end: number;
}

/** How to name a file to ffmpeg, since a name may start with `-` or hold `:`. */
export function fileAddress(path: string): string {
  return `file:${pathForPrograms(path)}`;
}

function rangeAddress(path: string, range?: ByteRange): string {
  return range ? `subfile,,start,${range.start},end,${range.end},,:${fileAddress(path)}` : fileAddress(path);
}

/**
 * The arguments that open one file, or a range of its bytes, and nothing else. Other input options go before them.
 * Without a `demuxer` ffmpeg guesses one, and goes by the file's extension when a large tag comes first.
 */
export function inputArguments(path: string, demuxer?: string | null, range?: ByteRange): string[] {
  return [
    ...['-protocol_whitelist', range ? 'subfile,file' : 'file'],
    ...(demuxer ? ['-f', demuxer] : ['-format_whitelist', DEMUXERS]),
    ...['-i', rangeAddress(path, range)],
  ];
}

/** A filter's option is unescaped twice: once as part of the graph, and once as a value. */
function filterValue(text: string): string {
  const escape = (value: string): string => value.replace(/[\\':=,;[\]]|\s$/g, '\\$&');
  return escape(escape(text));
}

/** A filter that opens one of a file's audio streams itself. It takes no list of demuxers, so one must be named. */
export function sourceFilter(path: string, demuxer: string, stream: number, range?: ByteRange): string {
  const address = filterValue(rangeAddress(path, range));
  return `amovie=filename=${address}:format_name=${demuxer}:streams=${filterValue(`a:${stream}`)}`;
}
