import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** `npm run test:quick` leaves out the tests that start browsers, or decoders by the hundred. */
const QUICK = {
  include: ['test/{analysis,contract,effects,gain,library,pool,project,tags}/**/*.test.ts'],
  exclude: ['test/tags/{collection,fuzz}.test.ts'],
};

export default defineConfig(({ mode }) => ({
  test: {
    ...(mode === 'quick' ? QUICK : { include: ['test/**/*.test.ts'] }),
    globalSetup: 'test/support/prepare.ts',
    // Tests often wait for a disk or a child, so one more file than there are cores keeps every core busy.
    maxWorkers: availableParallelism() + 1,
    // Tests start real decoders, workers and browsers; the limits only catch hangs.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000 } },
    // Node runs the source as it is, so Vite need not transform it.
    server: { deps: { external: [/\/src-(main|shared)\//] } },
  },
}));
