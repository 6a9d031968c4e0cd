import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/prepare.ts',
    // Tests start real decoders, workers and browsers; the limits only catch hangs.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000 } },
    // Node runs the source as it is, so Vite need not transform it.
    server: { deps: { external: [/\/src-(main|shared)\//] } },
  },
});
