import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { getConfig, validateConfiguration } from 'app-builder-lib/out/util/config/config.js';
import { Arch } from 'electron-builder';
import { expect, onTestFinished, test, vi } from 'vitest';
import { afterPack } from '../../scripts/package/after-pack.js';
import { shippableBuild } from '../../scripts/package/ffmpeg-build.js';
import { ROOT, scratch } from '../support/files.ts';
import { FALLBACK_FFMPEG } from '../support/programs.ts';

const SUPPLIED = 'release/ffmpeg/darwin-arm64';

/** A Mach-O header for Apple silicon, and the two strings that FFmpeg's banner is printed from. */
function macFfmpeg(version, configuration) {
  const header = Buffer.from('cffaedfe0c000001'.padEnd(128, '0'), 'hex');
  return Buffer.concat([header, Buffer.from(`%s version ${version}\0%sconfiguration: ${configuration}\n\0`)]);
}

/** Packs for Apple silicon in a project with these files, with a server in place of FFmpeg's site. */
async function pack(files, targetName = 'dmg') {
  const server = createServer(({ url }, response) => response.writeHead(url.includes('6.1.1') ? 200 : 404).end(url));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  vi.stubEnv('FFMPEG_SOURCE_URL', `http://127.0.0.1:${server.address().port}`);
  onTestFinished(() => void (vi.unstubAllEnvs(), server.close()));
  const [projectDir, resources, outDir] = [scratch(), scratch(), scratch()];
  for (const [name, content] of Object.entries({ 'node_modules/ffmpeg-static/install.js': '', ...files })) {
    mkdirSync(dirname(join(projectDir, name)), { recursive: true });
    writeFileSync(join(projectDir, name), content);
  }
  const appInfo = { version: '1.2.3', computePackageUrl: async () => 'https://example.org/evengain' };
  const packager = { projectDir, appInfo, getResourcesDir: () => resources };
  const targets = [{ name: targetName }];
  await afterPack({ outDir, arch: Arch.arm64, electronPlatformName: 'darwin', packager, targets });
  return {
    shipped: readFileSync(join(resources, 'app.asar.unpacked/node_modules/ffmpeg-static/ffmpeg')),
    notice: readFileSync(join(resources, 'licenses', 'FFmpeg.txt'), 'utf8'),
    source: () => readdirSync(join(outDir, 'Evengain-1.2.3-darwin-arm64-ffmpeg-source')).sort(),
  };
}

const fromPackage = (program) => ({ 'node_modules/ffmpeg-static/ffmpeg': program });
const NONFREE = fromPackage(macFfmpeg('6.0', '--enable-gpl --enable-nonfree'));

test.skipIf(!FALLBACK_FFMPEG || process.platform === 'darwin')('a real ffmpeg is read as it describes itself', () => {
  const printed = execFileSync(FALLBACK_FFMPEG, ['-version'], { encoding: 'utf8' });
  expect(shippableBuild(readFileSync(FALLBACK_FFMPEG))).toMatchObject({
    version: /^ffmpeg version (.*?) +Copyright/.exec(printed)[1],
    configuration: /^configuration: (.*)/m.exec(printed)[1],
    license: 'GNU General Public License, version 3 or later',
  });
});

test('a nonfree or unreadable build for another system is refused, with the way out', async () => {
  await expect(pack(NONFREE, 'dir')).rejects.toThrow(/darwin-arm64 cannot be shipped.*nonfree.*build-ffmpeg\.sh/);
  await expect(pack(fromPackage(macFfmpeg('', '').subarray(0, 64)))).rejects.toThrow('licence is unknown');
});

test("ffmpeg-static's build is shipped where it may be, with its record and FFmpeg's source", async () => {
  const program = macFfmpeg('6.1.1-tessus', '--enable-gpl --enable-libx264');
  const { shipped, notice, source } = await pack(fromPackage(program));
  expect(shipped).toEqual(program);
  for (const fact of ['6.1.1-tessus', '--enable-gpl --enable-libx264', 'version 2 or later', 'example.org/evengain']) {
    expect(notice).toContain(fact);
  }
  expect(source()).toEqual(['FFmpeg.txt', 'ffmpeg-6.1.1.tar.xz']);
});

test('a supplied build and its source take the place of a nonfree one', async () => {
  const program = macFfmpeg('7.0.2', '--enable-libopus');
  const files = { ...NONFREE, [`${SUPPLIED}/ffmpeg`]: program, [`${SUPPLIED}/source/all.tar`]: '' };
  const { shipped, notice, source } = await pack(files);
  expect([shipped, source()]).toEqual([program, ['FFmpeg.txt', 'all.tar']]);
  expect(notice).toContain('Lesser General Public License, version 2.1');
});

test.each(['5.0', 'N-47683-g0e8eb07980', 'n6.1.1-7-g0e8eb07'])(
  'no installer is made of %s, whose source cannot be had, but a folder to try out is',
  async (version) => {
    const files = fromPackage(macFfmpeg(version, '--enable-gpl'));
    await expect(pack(files)).rejects.toThrow('source of the ffmpeg for darwin-arm64 is missing');
    expect((await pack(files, 'dir')).notice).toContain(version);
  },
);

test('the AppImage has the static runtime, by a setting that electron-builder accepts', async () => {
  const config = await getConfig(ROOT, null, null);
  await validateConfiguration(config, { isEnabled: false });
  expect(config.toolsets.appimage).toMatch(/^[1-9]/);
});
