import { serveTasks } from '../pool/serve-tasks.ts';

serveTasks({
  checkpoint: () => import('../library/store/checkpoint.ts'),
  walk: () => import('../scan/walk.ts'),
  scan: () => import('../scan/tasks.ts'),
  covers: () => import('../covers/tasks.ts'),
  changes: () => import('../changes/tasks.ts'),
  inspect: () => import('../inspect/tasks.ts'),
  preview: () => import('../preview/tasks.ts'),
  export: () => import('../export/tasks.ts'),
  doctor: () => import('../doctor/tasks.ts'),
});
