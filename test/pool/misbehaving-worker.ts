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
  async waitForChild(_, context) {
    const { child, watch } = startIdleChild(context);
    context.progress(child.pid);
    await once(child, 'exit');
    return { ...watch.release(), cancelled: context.isCancelled() };
  },
};

serveTasks({ test: async () => tasks });
