// Vitest runs this once, before any test file. The test processes and their children inherit what it sets.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

const ROOT = join(import.meta.dirname, '..', '..');

/** The build does nothing unless the source has been edited since the last one. */
function build() {
  execFileSync(process.execPath, [join(ROOT, 'scripts', 'build.ts'), 'kernels', 'programs'], { stdio: 'inherit' });
}

export default async function prepare(project) {
  // Without this cache, every process strips the types from the source and compiles it anew.
  process.env.NODE_COMPILE_CACHE ??= join(ROOT, 'node_modules', '.cache', 'evengain-tests');
  if (!process.env.EVENGAIN_TEST_SOURCE) process.env.EVENGAIN_BUNDLED_WORKERS = '1';
  build();
  project.onTestsRerun(build);
  // If test files unpacked the browser, one could start it while another is still writing it.
  if (process.platform === 'linux') await (await import('@sparticuz/chromium')).default.executablePath();
}
