import { chromium, type Browser } from 'playwright-core';
import { onPath } from './on-path.ts';

const QUIET_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** The path of the headless shell that comes in an npm package, for Linux on x64. The first call unpacks it. */
export async function bundledChromium(): Promise<string | undefined> {
  if (process.platform !== 'linux' || process.arch !== 'x64') return undefined;
  return (await import('@sparticuz/chromium')).default.executablePath();
}

/** A whole Chromium draws its toolbar even when it is headless, so the shell opens a page with a fifth of the work. */
export async function launchLightChromium(): Promise<Browser> {
  const executablePath = await bundledChromium();
  // The shell needs some libraries of the system's, and a browser that is installed has brought its own.
  return executablePath
    ? chromium.launch({ executablePath, args: QUIET_FLAGS }).catch(launchChromium)
    : launchChromium();
}

/** The system's browser, or on Linux the one that comes in an npm package. */
export async function launchChromium(): Promise<Browser> {
  const installed = ['chromium', 'chromium-browser', 'google-chrome'].map(onPath).find(Boolean);
  if (installed) return chromium.launch({ executablePath: installed, args: QUIET_FLAGS });
  if (process.platform !== 'linux') {
    return chromium.launch({ channel: process.platform === 'win32' ? 'msedge' : 'chrome', args: QUIET_FLAGS });
  }
  return chromium.launch({ executablePath: await bundledChromium(), args: QUIET_FLAGS });
}
