import { mkdir, rmdir, unlink, writeFile } from 'node:fs/promises';
import { dirname, join, resolve, toNamespacedPath } from 'node:path';
import { Problem } from '../../src-shared/problem.ts';
import { describeError, errorCode } from '../base/errors.ts';
import { isWithin } from '../base/paths.ts';
import { realPathAsync } from '../base/real-path.ts';
import { removeQuietly, workPathBeside } from './work-files.ts';

/** The folder that copies go to. It remembers what an export adds besides copies, and takes that away again. */
export class OutputFolder {
  /** A real path. Set by `open`. */
  path!: string;
  readonly #made = new Set<string>();
  readonly #workPaths = new Set<string>();
  /** A second Ctrl-C ends the program at once, so the work files are also removed when the process exits. */
  readonly #removeWorkFiles = (): void => this.#workPaths.forEach(removeQuietly);

  /** Makes the folder, and proves that it can be written to. Always end with `close`. */
  static async open(given: string): Promise<OutputFolder> {
    const folder = new OutputFolder();
    process.on('exit', folder.#removeWorkFiles);
    try {
      await folder.withWorkPaths(join(resolve(given), 'probe'), ([probe]) => writeFile(probe, ''));
      return Object.assign(folder, { path: await realPathAsync(given) });
    } catch (error) {
      await folder.close();
      throw new Problem('failed', `Nothing can be exported to ${resolve(given)}. ${describeError(error)}`);
    }
  }

  /** Makes the folders on the way to `output`, and lends two names beside it for as long as `work` runs. */
  async withWorkPaths<T>(output: string, work: (paths: [string, string]) => Promise<T>): Promise<T> {
    await this.#make(dirname(output));
    const paths: [string, string] = [workPathBeside(output), workPathBeside(output)];
    for (const path of paths) this.#workPaths.add(path);
    try {
      return await work(paths);
    } finally {
      for (const path of paths) {
        await unlink(path).catch(() => undefined);
        this.#workPaths.delete(path);
      }
    }
  }

  async #make(folder: string): Promise<void> {
    // Windows refuses to make the root of a drive, even though it exists.
    if (dirname(folder) === folder) return;
    const first = await mkdir(folder, { recursive: true }).catch((error: unknown) => {
      throw errorCode(error) === 'EEXIST' ? new Problem('failed', 'A file has the name of the folder.') : error;
    });
    if (first === undefined) return;
    // On Windows, Node gives the first folder that it made in the long form, which starts with `\\?\`.
    const isNew = (path: string): boolean => isWithin(toNamespacedPath(path), toNamespacedPath(first));
    for (let made = folder; isNew(made); made = dirname(made)) this.#made.add(made);
  }

  /** Removes the folders that it made and that stayed empty. */
  async close(): Promise<void> {
    process.off('exit', this.#removeWorkFiles);
    for (const folder of [...this.#made].sort().reverse()) await rmdir(folder).catch(() => undefined);
  }
}
