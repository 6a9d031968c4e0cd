import type { TaskContext } from '../../base/supervision.ts';
import { viewOf, type Reader } from './view.ts';

export function ffmpegReader(setting: string | null, context: TaskContext): Reader {
  return {
    name: 'ffmpeg',
    async read({ path }, format) {
      if (path === null) return null;
      const { readFfmpegMetadata } = await import('../../audio/ffmpeg-metadata.ts');
      const metadata = await readFfmpegMetadata({ path, format, ffmpeg: setting }, context);
      return metadata && viewOf('tags', metadata.tags);
    },
  };
}
