import { Problem } from '../../src-shared/problem.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { errorCode } from '../base/errors.ts';
import { MAX_METADATA_BYTES, MAX_TAG_BYTES } from './editor.ts';

/** Far more than any real tag holds. It bounds the memory that a tag of empty items can cost. */
const MAX_ITEMS = 100_000;

class OverLimit extends Problem {}

export function refusal(message: string): Problem {
  return new Problem('refused', message);
}

/** `fault` is a clause, such as "its comment block is cut short". */
export function damage(fault: string): Problem {
  return refusal(`The file cannot be tagged safely: ${fault}.`);
}

function overLimit(): Problem {
  const limit = `${MAX_TAG_BYTES / 2 ** 20} MB`;
  return new OverLimit('refused', `The file's tags are over the limit of ${limit}. Remove or shrink its covers.`);
}

export function checkMetadataSize(bytes: number): void {
  if (bytes > MAX_METADATA_BYTES) throw overLimit();
}

export function checkTagSize(bytes: number): void {
  if (bytes > MAX_TAG_BYTES) throw overLimit();
}

export function checkItemCount(count: number): void {
  if (count > MAX_ITEMS) throw damage(`its metadata has more than ${MAX_ITEMS} parts`);
}

/** Reads a whole piece of metadata, which `name` describes, such as "ID3v2 tag". */
export function readMetadata(file: ByteSource, start: number, end: number, name: string): Buffer {
  if (end < start || end > file.size) throw damage(`its ${name} is cut short`);
  checkMetadataSize(end - start);
  return file.read(start, end - start);
}

/** Parsers leave bounds checks to `Buffer`; this turns its complaint into a refusal. */
export function refusingOverruns<T>(parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    const overran = ['ERR_OUT_OF_RANGE', 'ERR_BUFFER_OUT_OF_BOUNDS'].includes(errorCode(error) ?? '');
    throw overran ? damage('a size in its headers is wrong') : error;
  }
}

/** Gives `fallback` for a damaged container. Input errors and metadata over the limit still throw. */
export function unlessDamaged<T>(parse: () => T, fallback: () => T): T {
  try {
    return refusingOverruns(parse);
  } catch (error) {
    if (error instanceof Problem && error.kind === 'refused' && !(error instanceof OverLimit)) return fallback();
    throw error;
  }
}
