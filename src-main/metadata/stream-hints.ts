import type { IAudioMetadata } from 'music-metadata';
import { type Format, FORMATS } from '../../src-shared/formats.ts';
import type { StreamHints } from '../base/stream-hints.ts';
import { parserFor } from '../tags/registry.ts';
import { count } from './count.ts';

function declaredSeconds({ format: stream }: IAudioMetadata, format: Format): number | null {
  const { duration, numberOfSamples = 0, sampleRate = 1 } = stream;
  // Without a Xing header, music-metadata works the length out from the file's size.
  const isGuess = parserFor(format) === 'audio/mpeg' && duration === numberOfSamples / sampleRate;
  // Ogg states no length up front, and that of RF64 is not in the part that was parsed.
  const isUnstated = FORMATS[format].framing === 'ogg' || format === 'rf64';
  return isGuess || isUnstated || !duration || !Number.isFinite(duration) ? null : duration;
}

export function hintsOf(metadata: IAudioMetadata | null, format: Format): StreamHints {
  return {
    format,
    bitsPerSample: count(metadata?.format.bitsPerSample),
    sampleRate: count(metadata?.format.sampleRate),
    channels: count(metadata?.format.numberOfChannels),
    declaredSeconds: metadata && declaredSeconds(metadata, format),
  };
}
