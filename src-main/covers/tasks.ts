import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { runFfmpeg } from '../audio/ffmpeg-process.ts';
import { fileAddress } from '../audio/ffmpeg-input.ts';
import { findFfmpeg } from '../audio/find-ffmpeg.ts';
import { digest } from '../base/digest.ts';
import { mayBePlaceholder } from '../base/placeholders.ts';
import { stampOf } from '../base/stamp.ts';
import type { TaskContext } from '../base/supervision.ts';
import { folderPicture, picturesOf, type CoverTrack } from '../metadata/picture.ts';

export interface Cover {
  jpeg: Uint8Array<ArrayBuffer>;
  /** Changes whenever the picture may have changed. */
  version: string;
}

export interface ThumbnailRequest {
  tracks: CoverTrack[];
  /** Holds a version and then the JPEG, or the version alone for an album with no cover. */
  cachePath: string;
  ffmpeg: string | null;
}

/** A cover of this size is sharp on a high-density screen at the size of the album page. */
const EDGE_PIXELS = 480;
const VERSION_LENGTH = 32;
const PICTURE_DEMUXERS = 'jpeg_pipe,mjpeg,png_pipe,webp_pipe,gif,gif_pipe,bmp_pipe';

function readCache(path: string): Cover | null {
  try {
    const bytes = readFileSync(path);
    return {
      version: bytes.toString('latin1', 0, VERSION_LENGTH),
      jpeg: new Uint8Array(bytes.subarray(VERSION_LENGTH)),
    };
  } catch {
    return null;
  }
}

/** Null if the files are out of reach. */
function versionOf(paths: string[]): string | null {
  try {
    return digest(paths.map((path) => Buffer.from(path + stampOf(statSync(path)))));
  } catch {
    return null;
  }
}

/** To read a cloud placeholder would download it, which scrolling through a list must not do. */
function isPlaceholder(path: string): boolean {
  try {
    return mayBePlaceholder(statSync(path));
  } catch {
    return false;
  }
}

/** Empty if ffmpeg cannot read the picture. */
async function shrink(path: string, ffmpeg: string, context: TaskContext): Promise<Buffer> {
  const scale = `scale='min(${EDGE_PIXELS},iw)':'min(${EDGE_PIXELS},ih)':force_original_aspect_ratio=decrease`;
  const input = ['-protocol_whitelist', 'file', '-format_whitelist', PICTURE_DEMUXERS, '-i', fileAddress(path)];
  const output = ['-frames:v', '1', '-vf', scale, '-pix_fmt', 'yuvj444p', '-q:v', '4', '-f', 'mjpeg', 'pipe:1'];
  return (await runFfmpeg(ffmpeg, ['-threads', '1', ...input, ...output], context)).output;
}

/** An album's cover as a small JPEG. Albums on an unplugged drive or in the cloud keep the ones that were made earlier. */
export async function thumbnail(
  { tracks: allTracks, cachePath, ffmpeg }: ThumbnailRequest,
  context: TaskContext,
): Promise<Cover | null> {
  let cover = readCache(cachePath);
  const tracks = allTracks.filter(({ path }) => !isPlaceholder(path));
  const besideTracks = allTracks[0] && folderPicture(allTracks[0]);
  const pictureFile = besideTracks && !isPlaceholder(besideTracks) ? besideTracks : undefined;
  if (cover?.jpeg.length && (tracks.length < allTracks.length || pictureFile !== besideTracks)) return cover;
  const version = versionOf([...tracks.map((track) => track.path), ...(pictureFile ? [pictureFile] : [])]);
  if (version !== null && version !== cover?.version) {
    cover = { version, jpeg: new Uint8Array() };
    const workPath = `${cachePath}.${randomUUID()}.work`;
    mkdirSync(dirname(cachePath), { recursive: true });
    try {
      for await (const picture of picturesOf(tracks, pictureFile)) {
        writeFileSync(workPath, picture);
        cover.jpeg = new Uint8Array(await shrink(workPath, findFfmpeg(ffmpeg), context));
        if (cover.jpeg.length > 0) break;
      }
      writeFileSync(workPath, Buffer.concat([Buffer.from(version), cover.jpeg]));
      renameSync(workPath, cachePath);
    } finally {
      rmSync(workPath, { force: true });
    }
  }
  return cover && cover.jpeg.length > 0 ? cover : null;
}
