// Apart from the schema in commands/export.ts, so that `--help`, the workers and the interface need not load zod.

/** In each list the default comes first. */
export const EXPORT_CHOICES = {
  format: ['flac', 'wav', 'mp3', 'opus', 'aac'],
  gain: ['track', 'album', 'none'],
  quality: ['standard', 'small', 'best'],
} as const;

export type ExportChoices = { -readonly [Name in keyof typeof EXPORT_CHOICES]: (typeof EXPORT_CHOICES)[Name][number] };
export type ExportFormat = ExportChoices['format'];

export const DEFAULT_EXPORT: ExportChoices = { format: 'flac', gain: 'track', quality: 'standard' };

export const EXPORT_FORMATS: Record<ExportFormat, { name: string; extension: string; lossless: boolean }> = {
  flac: { name: 'FLAC', extension: '.flac', lossless: true },
  wav: { name: 'WAV', extension: '.wav', lossless: true },
  mp3: { name: 'MP3', extension: '.mp3', lossless: false },
  opus: { name: 'Opus', extension: '.opus', lossless: false },
  aac: { name: 'AAC', extension: '.m4a', lossless: false },
};
