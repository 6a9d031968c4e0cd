import type { Format } from '../../src-shared/formats.ts';

/** A track that has been measured. */
export interface Source {
  path: string;
  /** Its album's folder. */
  home: string;
  format: Format;
  durationSeconds: number;
  /** The user's setting, as `findFfmpeg` takes it. */
  ffmpeg: string | null;
}
