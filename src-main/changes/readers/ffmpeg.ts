import type { TaskContext } from '../../base/supervision.ts';
import { viewOf, type Reader } from './view.ts';

/** In the ffmetadata format, a backslash escapes any character, a line break too. */
const ENTRY = /^((?:[^\\=\n]|\\[^])+)=((?:[^\\\n]|\\[^])*)$/gm;

export function ffmpegReader(setting: string | null, context: TaskContext): Reader {
  return {
    name: 'ffmpeg',
    async read({ path }, format) {
      if (path === null) return null;
      const [{ runFfmpeg }, { inputArguments }, { findFfmpeg }] = await Promise.all([
        import('../../audio/ffmpeg-process.ts'),
        import('../../audio/ffmpeg-input.ts'),
        import('../../audio/find-ffmpeg.ts'),
      ]);
      // Ogg's tags belong to the stream, and all others to the file.
      const scope = ['vorbis', 'opus', 'speex', 'oggflac'].includes(format) ? '0:s:a:0' : '0';
      const args = [...inputArguments(path), '-map_metadata', scope, '-f', 'ffmetadata', 'pipe:1'];
      const { exitCode, output } = await runFfmpeg(findFfmpeg(setting), args, context);
      const entries = [...output.toString().matchAll(ENTRY)];
      return exitCode === 0
        ? viewOf(
            'tags',
            entries.map(([, name = '', value]) => [name, value]),
          )
        : null;
    },
  };
}
