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

/** The system's browser, or on Linux the one that comes in an npm package. */
export async function launchChromium(): Promise<Browser> {
  const installed = ['chromium', 'chromium-browser', 'google-chrome'].map(onPath).find(Boolean);
  if (installed) return chromium.launch({ executablePath: installed, args: QUIET_FLAGS });
  if (process.platform !== 'linux') {
    return chromium.launch({ channel: process.platform === 'win32' ? 'msedge' : 'chrome', args: QUIET_FLAGS });
  }
  const { default: bundled } = await import('@sparticuz/chromium');
  return chromium.launch({ executablePath: await bundled.executablePath(), args: QUIET_FLAGS });
}
