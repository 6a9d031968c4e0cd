import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** A network that drops packets would keep Electron's installer waiting for minutes. */
const PATIENCE_SECONDS = { toStart: 6, underWay: 30 };

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

function packageFolder(): string | undefined {
  try {
    return dirname(createRequire(import.meta.filename).resolve('electron'));
  } catch {
    return undefined;
  }
}

/** Electron's executable, if it has been downloaded. Loading the package instead would start a download. */
export function findRuntime(): string | undefined {
  const folder = packageFolder();
  if (!folder) return undefined;
  const record = join(folder, 'path.txt');
  const name = existsSync(record) ? readFileSync(record, 'utf8') : 'electron';
  return [join(process.env.ELECTRON_OVERRIDE_DIST_PATH || join(folder, 'dist'), name)].find((path) => existsSync(path));
}

function bytesUnder(folder: string): number {
  try {
    const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    return files.reduce((sum, file) => sum + statSync(join(file.parentPath, file.name)).size, 0);
  } catch {
    // The installer makes, moves and removes files while they are being counted.
    return 0;
  }
}

/** Runs Electron's own installer for as long as its download keeps growing. */
export async function downloadRuntime(onUnderWay: () => void): Promise<string | undefined> {
  const folder = packageFolder();
  if (!folder) return undefined;
  const temporary = mkdtempSync(join(tmpdir(), 'evengain-download-'));
  const installer = spawn(process.execPath, [join(folder, 'install.js')], {
    env: { ...process.env, TMPDIR: temporary, TEMP: temporary },
    stdio: 'ignore',
    windowsHide: true,
  });
  const size = (): number => bytesUnder(temporary) + bytesUnder(join(folder, 'dist'));
  let bytes = size();
  let isUnderWay = false;
  let secondsLeft = PATIENCE_SECONDS.toStart;
  const watch = setInterval(() => {
    const before = bytes;
    bytes = size();
    if (bytes !== before) {
      if (!isUnderWay) onUnderWay();
      isUnderWay = true;
      secondsLeft = PATIENCE_SECONDS.underWay;
    } else if (--secondsLeft === 0) installer.kill();
  }, 1000);
  try {
    const [status] = await once(installer, 'exit');
    return status === 0 ? findRuntime() : undefined;
  } finally {
    clearInterval(watch);
    rmSync(temporary, { recursive: true, force: true });
  }
}
