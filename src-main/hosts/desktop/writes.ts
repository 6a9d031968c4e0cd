import { EventEmitter } from 'node:events';
import type { BatchResult } from '../../../src-shared/commands/changes.ts';
import type { CommandName, ResultOf } from '../../../src-shared/commands/table.ts';
import type { Outcome } from '../../../src-shared/problem.ts';
import type { Engine } from '../../engine/engine.ts';
import { plural } from '../cli/terminal-text.ts';

type WritingCommand = { [Name in CommandName]: ResultOf<Name> extends BatchResult ? Name : never }[CommandName];

const JOB_NAMES: Record<WritingCommand, string> = {
  apply: 'Levelling',
  unbake: 'Unbaking',
  clear: 'Clearing tags',
  undo: 'Undoing',
  export: 'Exporting',
};

export interface WriteEnding {
  summary: string;
  /** A line for each file that failed, and for each remark on the whole job. */
  troubles: string[];
  /** Every file was dealt with, and there is nothing to remark on. */
  isComplete: boolean;
  /** The page that asked for the write has been closed or has crashed, so it cannot show the result. */
  isUnseen: boolean;
}

function describe(job: string, outcome: Outcome<BatchResult>): Omit<WriteEnding, 'isUnseen'> {
  if (!outcome.ok) {
    const { kind, message } = outcome.problem;
    const summary = kind === 'cancelled' ? `${job} was stopped.` : `${job} failed. ${message}`;
    return { summary, troubles: [], isComplete: false };
  }
  const { counts, files, cancelled, notes = [] } = outcome.value;
  const parts = Object.entries(counts).flatMap(([result, count]) =>
    count > 0 ? `${plural(count, 'file')} ${result}` : [],
  );
  const failures = files.flatMap(({ result, path, reason }) => (result === 'failed' ? `${path}: ${reason}` : []));
  const unlisted = counts.failed - failures.length;
  return {
    summary: `${job} ${cancelled ? 'was stopped' : 'has finished'}: ${parts.join(', ') || 'no files'}.`,
    troubles: [...failures, ...(unlisted > 0 ? [`${plural(unlisted, 'more file')} failed.`] : []), ...notes],
    isComplete: !cancelled && counts.failed + counts.skipped + notes.length === 0,
  };
}

/**
 * Follows the page's commands that write files. A command counts from its request to its result: activities are reported
 * late, and an apply writes finished albums while its phase is still `measuring`.
 */
export class Writes extends EventEmitter<{ ended: [WriteEnding] }> {
  readonly #underWay = new Set<{ job: string; isUnseen: boolean }>();

  /** The name of the oldest write under way, such as "Levelling". */
  get current(): string | undefined {
    return this.#underWay.values().next().value?.job;
  }

  losePage(): void {
    for (const write of this.#underWay) write.isUnseen = true;
  }

  async invoke(engine: Engine, name: string, args: unknown): Promise<Outcome<unknown>> {
    const isDryRun = (args as { dryRun?: unknown } | null)?.dryRun === true;
    if (!Object.hasOwn(JOB_NAMES, name) || isDryRun) return engine.invoke(name, args);
    const write = { job: JOB_NAMES[name as WritingCommand], isUnseen: false };
    this.#underWay.add(write);
    const outcome = await engine.invoke(name, args);
    this.#underWay.delete(write);
    this.emit('ended', { ...describe(write.job, outcome as Outcome<BatchResult>), isUnseen: write.isUnseen });
    return outcome;
  }
}
