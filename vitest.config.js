import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { delimiter, dirname } from 'node:path';
import { defineConfig } from 'vitest/config';

/** The tests of these folders are about decoding or encoding, so they get the ffmpeg that a user of this machine would. */
const DECODING = 'audio,bake,effects,export,inspect,measure,preview,tags';

/** `npm run test:quick` leaves out the tests that start browsers, or decoders by the hundred. */
const QUICK = 'analysis,contract,effects,gain,pool,project,tags';
const SLOW_AMONG_QUICK = ['test/tags/{collection,fuzz,hiding-places,ordinary-files}.test.ts'];

/** A static ffmpeg starts in 2 ms, and Debian's in over 100. */
function withStaticFfmpegFirst() {
  try {
    const { path } = createRequire(import.meta.url)('@ffmpeg-installer/ffmpeg');
    return process.platform === 'win32' ? {} : { PATH: dirname(path) + delimiter + process.env.PATH };
  } catch {
    return {};
  }
}

function project(name, mode, { include, exclude = [], env }) {
  const notQuick = mode === 'quick' ? [`test/!(${QUICK.replaceAll(',', '|')})/**`, ...SLOW_AMONG_QUICK] : [];
  const test = {
    name,
    include,
    exclude: [...exclude, ...notQuick],
    env,
    // Tests start real decoders, workers and browsers; the limits only catch hangs.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000 } },
    // Node runs the source as it is, so Vite need not transform it.
    server: { deps: { external: [/\/src-(main|shared)\//] } },
  };
  return { test };
}

export default defineConfig(({ mode }) => ({
  test: {
    globalSetup: 'test/support/prepare.ts',
    // Tests often wait for a disk or a child, so one more file than there are cores keeps every core busy.
    maxWorkers: availableParallelism() + 1,
    projects: [
      project('decoding', mode, { include: [`test/{${DECODING}}/**/*.test.ts`] }),
      project('product', mode, {
        include: ['test/**/*.test.ts'],
        exclude: [`test/{${DECODING}}/**`],
        env: withStaticFfmpegFirst(),
      }),
    ],
  },
}));
