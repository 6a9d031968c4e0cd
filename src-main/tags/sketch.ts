import { type Format, FORMATS } from '../../src-shared/formats.ts';
import { type ByteSource, chunksOf } from '../base/byte-source.ts';
import { digest, Digester } from '../base/digest.ts';
import { chunksOfParts, type Span } from './bytes.ts';
import { clusterRuns, presumedClusterRuns } from './containers/matroska/segment.ts';
import { oggAudio } from './containers/ogg/audio.ts';
import { headerPageBytes } from './containers/ogg/pages.ts';
import { outerTags } from './containers/outer-tags.ts';
import { unlessDamaged } from './refusals.ts';
import { editorFor } from './registry.ts';

/** What a reading of a whole file leaves behind, so that a change to its tags needs no second one. Stored as JSON. */
export interface Sketch {
  /** Of the whole file. */
  digest: string;
  /** See `ByteSource.audioRuns`. */
  runs: readonly Span[];
  /** The checksum of an Ogg page of comments is wrong, or the like, which a look that spares the cover would miss. */
  isBroken?: true;
  /** Names the edit that Evengain last made to the file, which therefore would change nothing. */
  fulfils?: string;
}

/** A recording of a radio stream may have a link for each of hundreds of songs. */
const MAX_RUNS = 1000;

export function withRuns(file: ByteSource, audioRuns: readonly Span[] | undefined): ByteSource {
  return { ...file, audioRuns };
}

/** A view of the file that digests all its bytes in order, mostly as they pass on their way to another reader. */
function digesting(file: ByteSource): { source: ByteSource; finish(): string } {
  const digester = new Digester();
  let reached = 0;
  const catchUp = (offset: number): void => {
    for (const chunk of chunksOf(file, reached, offset)) digester.add(chunk);
    reached = Math.max(reached, offset);
  };
  const readInto = (target: Uint8Array, offset: number): number => {
    catchUp(offset);
    const count = file.readInto(target, offset);
    if (offset + count > reached) digester.add(target.subarray(reached - offset, count));
    reached = Math.max(reached, offset + count);
    return count;
  };
  const finish = (): string => {
    catchUp(file.size);
    return digester.finish();
  };
  return { source: { size: file.size, read: file.read, readInto }, finish };
}

/** Reads the file once from end to end, for its sketch and the fingerprint of its audio. */
export function readThrough(file: ByteSource, format: Format): { audio: string; sketch: Sketch } {
  const { source, finish } = digesting(file);
  const runs: Span[] =
    format === 'matroska'
      ? unlessDamaged(
          () => clusterRuns(source),
          () => [],
        )
      : [];
  const isOgg = FORMATS[format].framing === 'ogg';
  const parts = isOgg
    ? oggAudio(source, outerTags(source), false, (run) => runs.push(run))
    : editorFor(format).audio(source);
  const audio = digest(chunksOfParts(source, parts));
  const sketch: Sketch = { digest: finish(), runs: runs.slice(0, MAX_RUNS) };
  const readFields = (): unknown => editorFor(format).read(withRuns(file, runs));
  if (isOgg && unlessDamaged(readFields, () => null) === null) sketch.isBroken = true;
  return { audio, sketch };
}

/**
 * The file with all of its audio taken for one run, which hides what a later Ogg link holds, and Matroska tags that no
 * seek head points to. That is good enough for a first list, and for nothing that is written.
 */
export function withPresumedRuns(file: ByteSource, format: Format): ByteSource {
  const presume = (): Span[] => {
    if (format === 'matroska') return presumedClusterRuns(file);
    if (FORMATS[format].framing !== 'ogg') return [];
    const outer = outerTags(file);
    return [{ start: outer.start + headerPageBytes(file, outer), end: outer.end }];
  };
  return withRuns(
    file,
    unlessDamaged(presume, () => []),
  );
}
