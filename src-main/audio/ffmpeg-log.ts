import type { Readable } from 'node:stream';

const MOST_COMPLAINTS = 8;
const LONGEST_LINE = 1000;

/** A log line as a sentence, without labels such as `[flac @ 0x55d0]` or the file's address, which the caller names. */
export function plainMessage(line: string): string {
  return line
    .replace(/^\s*(\[[^\]]*\] )+/, '')
    .replace(/^(file|subfile,).*: /, '')
    .trim()
    .replace(/[.!]?$/, '.');
}

/** Timestamps that jump, as they do where two streams were joined, are logged as errors but cost no samples. */
export function isComplaint(line: string): boolean {
  return line.trim() !== '' && !line.includes('non monotonically increasing dts');
}

/** Drains ffmpeg's standard error, in bounded memory however much a broken file makes it say. */
export class FfmpegLog {
  readonly #complaints: string[] = [];
  readonly #closed: Promise<unknown>;

  constructor(stderr: Readable, onLine = (line: string): void => this.#keep(line)) {
    let unfinished = '';
    stderr.setEncoding('utf8').on('data', (text: string) => {
      const lines = (unfinished + text).split(/\r?\n/);
      unfinished = lines.pop()!.slice(0, LONGEST_LINE);
      for (const line of lines) onLine(line);
    });
    stderr.on('end', () => unfinished && onLine(unfinished)).on('error', () => {});
    this.#closed = new Promise((resolve) => stderr.once('close', resolve));
  }

  async complaints(): Promise<string[]> {
    await this.#closed;
    return this.#complaints;
  }

  #keep(line: string): void {
    if (isComplaint(line) && this.#complaints.length < MOST_COMPLAINTS)
      this.#complaints.push(plainMessage(line).slice(0, LONGEST_LINE));
  }
}
