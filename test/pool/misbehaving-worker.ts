import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { threadId } from 'node:worker_threads';
import { serveTasks } from '../../src-main/pool/serve-tasks.ts';

function startIdleChild(context) {
  const child = spawn(process.execPath, ['-e', 'setTimeout(() => {}, 120_000)'], { stdio: 'ignore' });
  return { child, watch: context.watchChild(child.pid) };
}

const tasks = {
  threadId: () => threadId,
  exit: () => process.exit(3),
  throwLater: () => new Promise(() => setImmediate(() => JSON.parse('stray'))),
  mistake: function readMissingField(input) {
    return input.missing.field;
  },
  /** Runs a shell script on the first core, and ends it once `seconds` have passed. */
  async runOnFirstCore({ script, seconds }, context) {
    const child = spawn('taskset', ['-c', '0', 'sh', '-c', script], { stdio: 'ignore' });
    const watch = context.watchChild(child.pid);
    const timer = setTimeout(() => child.kill('SIGKILL'), seconds * 1000);
    await once(child, 'exit');
    clearTimeout(timer);
    return watch.release();
  },
  async waitForChild(_, context) {
    const { child, watch } = startIdleChild(context);
    context.progress(child.pid);
    await once(child, 'exit');
    return { ...watch.release(), cancelled: context.isCancelled() };
  },
};

serveTasks({ test: async () => tasks });
