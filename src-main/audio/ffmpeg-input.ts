import { resolve } from 'node:path';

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
  return `file:${resolve(path)}`;
}

/** The arguments that open one file, or a range of its bytes, and nothing else. Other input options go before them. */
export function inputArguments(path: string, range?: ByteRange): string[] {
  const address = range ? `subfile,,start,${range.start},end,${range.end},,:${fileAddress(path)}` : fileAddress(path);
  return ['-protocol_whitelist', range ? 'subfile,file' : 'file', '-format_whitelist', DEMUXERS, '-i', address];
}
