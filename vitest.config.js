import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Tests start real decoders, workers and browsers; the limits only catch hangs.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000 } },
    // Node runs the source as it is, so tests load it exactly as worker threads do.
    server: { deps: { external: [/\/src-(main|shared)\//] } },
  },
});
