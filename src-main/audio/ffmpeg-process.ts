import { type ChildProcess, spawn } from 'node:child_process';
import type { Readable } from 'node:stream';
import { cancellation, Problem } from '../../src-shared/problem.ts';
import { describeError, errorCode } from '../base/errors.ts';
import { STALL_SECONDS, type TaskContext } from '../base/supervision.ts';
import { type ChunkReader, type ChunkSink, socketReader, streamReader } from './chunk-reader.ts';
import { FIRST_EXTRA_OUTPUT } from './decode-arguments.ts';
import { FfmpegLog } from './ffmpeg-log.ts';
import { HOW_TO_GET_FFMPEG } from './find-ffmpeg.ts';

export interface FfmpegOptions {
  /** Opens `pipe:0` for `write`. */
  takesInput?: boolean;
  /** Opens this many pipes from `pipe:3` on, for `pourExtras`. */
  extraOutputs?: number;
  /** Raises the log level to `info` and hands over every line, each of which counts as a sign of life. */
  onLog?(line: string): void;
}

export interface FfmpegResult {
  exitCode: number;
  /** The first few errors that it logged. Exit code 0 does not mean that there were none. */
  complaints: string[];
}

/** ffmpeg exits with this after a signal that it catches. From 6.1 on it is also error -1, which comes with a complaint. */
const INTERRUPTED_EXIT_CODE = 255;
const INTERRUPTIONS = ['SIGINT', 'SIGTERM', 'SIGKILL', 'SIGHUP'];
/** The upper half of the exit code of a crash on Windows, where ffmpeg's own error codes take 32 bits as well. */
const WINDOWS_CRASH = 0xc000;
/** The system is short of something; the program is not at fault. */
const SHORTAGES = ['EAGAIN', 'EMFILE', 'ENFILE', 'ENOMEM'];

/**
 * glibc would hand each block of samples back to the system, and fault in fresh pages for the next. Other C libraries
 * ignore these.
 */
const KEEP_FREED_MEMORY = {
  MALLOC_MMAP_THRESHOLD_: String(16 * 2 ** 20),
  MALLOC_TRIM_THRESHOLD_: String(64 * 2 ** 20),
};

/** ffmpeg was ended from outside, so there is no use in running it again or in doubting the program. */
export class Halted extends Problem {}

function interruption(how: string): Problem {
  return new Halted('failed', `ffmpeg was interrupted (${how}).`);
}

/** Null for an ordinary exit, whatever its code. */
function abnormalEnd(exitCode: number | null, signal: string | null, stalled: boolean): Problem | null {
  const how = signal ?? `exit code ${exitCode}`;
  if (stalled) return new Halted('failed', `ffmpeg gave nothing for ${STALL_SECONDS} seconds, and was ended.`);
  if (INTERRUPTIONS.includes(how)) return interruption(how);
  const hasCrashed = exitCode === null || exitCode >>> 16 === WINDOWS_CRASH;
  return hasCrashed ? new Problem('failed', `ffmpeg crashed (${how}).`) : null;
}

function ordinaryEnd(exitCode: number, complaints: string[]): FfmpegResult | Problem {
  const wasInterrupted = exitCode === INTERRUPTED_EXIT_CODE && complaints.length === 0;
  return wasInterrupted ? interruption(`exit code ${exitCode}`) : { exitCode, complaints };
}

function startFailure(program: string, error: unknown): Problem {
  const message = `ffmpeg (${program}) could not be started: ${describeError(error)}`;
  return SHORTAGES.includes(errorCode(error) ?? '')
    ? new Problem('failed', message)
    : new Problem('no-decoder', `${message} ${HOW_TO_GET_FFMPEG}`);
}

/** Only the first read of an extra output goes to the reader's own buffer. Large ones would set off the collector. */
const EXTRA_BUFFER_BYTES = 4096;

function readerOf(stream: Readable, bufferBytes?: number): ChunkReader {
  return socketReader(stream, bufferBytes) ?? streamReader(stream);
}

/** A running ffmpeg, without a shell and under the pool's watch. Always end with `finish` or `stop`. */
export class FfmpegProcess {
  readonly #child: ChildProcess;
  readonly #output: ChunkReader;
  readonly #extras: ChunkReader[];
  readonly #ended: Promise<FfmpegResult | Problem>;
  readonly #heard: () => void;
  #waiters = 0;

  /** `program` comes from `findFfmpeg`. */
  static async start(
    program: string,
    args: string[],
    context: TaskContext,
    options: FfmpegOptions = {},
  ): Promise<FfmpegProcess> {
    if (context.isCancelled()) throw cancellation();
    const common = [
      '-nostdin',
      '-hide_banner',
      '-nostats',
      '-loglevel',
      options.onLog ? 'repeat+level+info' : 'repeat+error',
    ];
    const extras = Array<'pipe'>(options.extraOutputs ?? 0).fill('pipe');
    let child: ChildProcess;
    try {
      child = spawn(program, [...common, ...args], {
        stdio: [options.takesInput ? 'pipe' : 'ignore', 'pipe', 'pipe', ...extras],
        env: { ...KEEP_FREED_MEMORY, ...process.env },
        windowsHide: true,
      });
      if (child.pid === undefined) await new Promise((_, reject) => child.once('error', reject));
    } catch (error) {
      throw startFailure(program, error);
    }
    try {
      return new FfmpegProcess(child, context, options);
    } catch (error) {
      child.kill('SIGKILL');
      throw error;
    }
  }

  private constructor(child: ChildProcess, context: TaskContext, { onLog }: FfmpegOptions) {
    const watch = context.watchChild(child.pid!);
    const log = new FfmpegLog(child.stderr!, onLog && ((line) => (watch.heard(), onLog(line))));
    this.#child = child;
    this.#output = readerOf(child.stdout!);
    this.#extras = (child.stdio.slice(FIRST_EXTRA_OUTPUT) as Readable[]).map((stream) =>
      readerOf(stream, EXTRA_BUFFER_BYTES),
    );
    this.#heard = () => watch.heard();
    // A write to a child that has ended fails, and `finish` then gives the cause.
    child.stdin?.on('error', () => {});
    // A child whose output nobody is asking for, as during a paused preview, has not stalled.
    const excuse = setInterval(() => this.#waiters === 0 && watch.heard(), 1000).unref();

    this.#ended = new Promise((resolve) => {
      child.once('exit', (exitCode, signal) => {
        clearInterval(excuse);
        const { stalled } = watch.release();
        const problem = context.isCancelled() ? cancellation() : abnormalEnd(exitCode, signal, stalled);
        if (!problem) return resolve(log.complaints().then((complaints) => ordinaryEnd(exitCode!, complaints)));
        // A wrapper script that was killed may leave a child of its own holding the pipes.
        this.#closeOutputs();
        child.stderr!.destroy();
        resolve(problem);
      });
    });
  }

  /** The next piece of `pipe:1`, valid until the next call, or null at its end. */
  read(): Promise<Uint8Array | null> {
    return this.#waitFor(this.#output.next());
  }

  /** Gives the sink all the rest of `pipe:1`. */
  pour(sink: ChunkSink): Promise<void> {
    return this.#pour(this.#output, sink);
  }

  /** Gives each sink all of its extra output. They are read side by side, since ffmpeg writes them in turn. */
  async pourExtras(sinks: ChunkSink[]): Promise<void> {
    // A program that is not ffmpeg may write without end to its standard output.
    this.#output.close();
    await Promise.all(this.#extras.map((reader, index) => this.#pour(reader, sinks[index]!)));
  }

  /** Resolves once the bytes may be reused: to false if ffmpeg no longer reads, in which case `finish` says why. */
  write(samples: ArrayBufferView): Promise<boolean> {
    const bytes = new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength);
    return this.#waitFor(new Promise((resolve) => this.#child.stdin!.write(bytes, (error) => resolve(!error))));
  }

  endInput(): void {
    this.#child.stdin?.end();
  }

  /** Ends the input and waits for the exit. Throws if ffmpeg was cancelled, stalled, crashed or was interrupted. */
  async finish(): Promise<FfmpegResult> {
    this.endInput();
    const result = await this.#waitFor(this.#ended);
    this.#closeOutputs();
    if (result instanceof Problem) throw result;
    return result;
  }

  /** Ends ffmpeg if it still runs, and waits until it has let go of its files. Never throws, so it suits `finally`. */
  async stop(): Promise<void> {
    this.#child.kill('SIGKILL');
    this.#child.stdin?.destroy();
    this.#closeOutputs();
    await this.#ended;
  }

  #pour(reader: ChunkReader, sink: ChunkSink): Promise<void> {
    const take = (chunk: Uint8Array): void | Promise<void> => {
      this.#heard();
      const held = sink.take(chunk);
      if (!held) return;
      this.#waiters--;
      return held.finally(() => this.#waiters++);
    };
    return this.#waitFor(reader.pour({ room: () => sink.room(), take }));
  }

  #closeOutputs(): void {
    for (const reader of [this.#output, ...this.#extras]) reader.close();
  }

  async #waitFor<T>(event: Promise<T>): Promise<T> {
    this.#waiters++;
    const value = await event;
    this.#waiters--;
    this.#heard();
    return value;
  }
}

/** Runs ffmpeg to its end, for a short output such as a file's tags. */
export async function runFfmpeg(
  program: string,
  args: string[],
  context: TaskContext,
  options: Pick<FfmpegOptions, 'onLog'> = {},
): Promise<FfmpegResult & { output: Buffer }> {
  const ffmpeg = await FfmpegProcess.start(program, args, context, options);
  const chunks: Buffer[] = [];
  for (let chunk = await ffmpeg.read(); chunk; chunk = await ffmpeg.read()) chunks.push(Buffer.from(chunk));
  return { ...(await ffmpeg.finish()), output: Buffer.concat(chunks) };
}
