import type { ByteSource } from '../../../base/byte-source.ts';
import { runAt, type Span } from '../../bytes.ts';
import { endBeforeTags } from '../outer-tags.ts';
import { checkItemCount, checkMetadataSize, damage, readMetadata } from '../../refusals.ts';
import { childrenOf, type Element, type Header, headerOf, ID, MAX_HEADER_BYTES, numberIn } from './ebml.ts';

const AUDIO_TRACK = 2;
/** The segment's own children have IDs of four bytes, which nothing in a cluster has. */
const TOP_ID_BYTES = 4;

/** A child of the segment. The span is that of the whole element. */
export interface Part extends Span {
  id: number;
  bodyStart: number;
}

/** The span is that of the body, as far as the file has it. */
export interface Segment extends Span {
  headerStart: number;
  header: Header;
}

export interface Outline extends Segment {
  /** Of the clusters, only the first of each run is listed, and it spans the run. */
  parts: Part[];
  /** The parts fill the segment exactly, and the file has all of it. */
  isWhole: boolean;
}

function headerAt(file: ByteSource, offset: number, end: number): Header | null {
  return headerOf(file.read(offset, Math.max(0, Math.min(MAX_HEADER_BYTES, end - offset))));
}

function findSegment(file: ByteSource): Segment {
  for (let offset = 0, count = 0; ; checkItemCount(++count)) {
    const header = headerAt(file, offset, file.size);
    if (!header) throw damage('it has no Matroska segment');
    const start = offset + header.headerBytes;
    if (header.id === ID.segment) {
      const end = header.size === null ? endBeforeTags(file, start) : Math.min(file.size, start + header.size);
      return { headerStart: offset, header, start, end };
    }
    offset = start + (header.size ?? file.size);
  }
}

function endOfOpenCluster(file: ByteSource, bodyStart: number, end: number): number {
  for (let offset = bodyStart; ;) {
    const header = headerAt(file, offset, end);
    if (!header || header.size === null || header.idBytes === TOP_ID_BYTES) return offset;
    offset += header.headerBytes + header.size;
  }
}

/** Ends where the bytes stop making sense. Only a cluster may be cut short. A known run of clusters comes as one. */
export function* partsOf(file: ByteSource, segment: Span): Generator<Part> {
  for (let start = segment.start; start < segment.end;) {
    const run = runAt(file, start, segment.end);
    if (run) {
      yield { id: ID.cluster, start, bodyStart: start, end: run.end };
      start = run.end;
      continue;
    }
    const header = headerAt(file, start, segment.end);
    if (!header || (header.idBytes !== TOP_ID_BYTES && header.id !== ID.void && header.id !== ID.crc32)) return;
    const { id, size } = header;
    const bodyStart = start + header.headerBytes;
    if (id !== ID.cluster && (size === null || bodyStart + size > segment.end)) return;
    const end = size === null ? endOfOpenCluster(file, bodyStart, segment.end) : bodyStart + size;
    yield { id, start, bodyStart, end };
    start = end;
  }
}

export function outlineOf(file: ByteSource): Outline {
  const segment = findSegment(file);
  const parts: Part[] = [];
  let metadataBytes = 0;
  for (const part of partsOf(file, segment)) {
    const last = parts.at(-1);
    if (part.id === ID.cluster && last?.id === ID.cluster) last.end = part.end;
    else checkItemCount(parts.push(part));
    if ([ID.tags, ID.tracks, ID.info, ID.seekHead].includes(part.id)) {
      checkMetadataSize((metadataBytes += part.end - part.start));
    }
  }
  const isWhole = parts.at(-1)?.end === segment.end && segment.start + (segment.header.size ?? 0) <= file.size;
  return { ...segment, parts, isWhole };
}

/** The last cluster of each run is left out, since where it ends may depend on what follows it. */
export function clusterRuns(file: ByteSource): Span[] {
  const runs: Span[] = [];
  let previous: Part | undefined;
  for (const part of partsOf(file, findSegment(file))) {
    if (part.id === ID.cluster && previous?.id === ID.cluster) {
      const last = runs.at(-1);
      if (last?.end === previous.start) last.end = part.start;
      else checkItemCount(runs.push({ start: previous.start, end: part.start }));
    }
    previous = part;
  }
  return runs;
}

/** From the first cluster up to the next thing that a seek head before it points to. */
export function presumedClusterRuns(file: ByteSource): Span[] {
  const segment = findSegment(file);
  const targets: number[] = [];
  for (const part of partsOf(file, segment)) {
    if (part.id === ID.cluster) {
      const end = targets.reduce((end, target) => (target > part.start ? Math.min(end, target) : end), segment.end);
      return [{ start: part.start, end }];
    }
    for (const seek of part.id === ID.seekHead ? childrenOf(readPart(file, part), ID.seek) : []) {
      if (numberIn(seek, ID.seekId, 0) === ID.cluster) continue;
      checkItemCount(targets.push(segment.start + numberIn(seek, ID.seekPosition, 0)));
    }
  }
  return [];
}

export function readPart(file: ByteSource, { id, start, bodyStart, end }: Part): Element {
  const bytes = readMetadata(file, start, end, 'Matroska metadata');
  return { id, bytes, body: bytes.subarray(bodyStart - start) };
}

export function readFirst(file: ByteSource, { parts }: Outline, id: number): Element | undefined {
  const part = parts.find((each) => each.id === id);
  return part && readPart(file, part);
}

export function audioTracks(file: ByteSource, outline: Outline): Element[] {
  const entries = childrenOf(readFirst(file, outline, ID.tracks), ID.trackEntry);
  return entries.filter((entry) => numberIn(entry, ID.trackType, 0) === AUDIO_TRACK);
}
