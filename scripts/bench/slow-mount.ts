import { join } from 'node:path';
import { newFolder, type Bench } from './bench.ts';
import { sixteenAlbums } from './collections.ts';
import { bytesUnder, resetCopy, rowsOf, shareText, stepsOf } from './jobs.ts';
import { canMountShare, withShare } from './share/mount.ts';
import { printTable, run, secondsOf } from './timing.ts';

/** A NAS with a spinning disk, on a wire. */
const LINK = { megabytesPerSecond: 50, requestMs: 0.5 };
const MEMORY_SHARE = 1 / 5;

/** The link sets the pace, so there is one round. */
export async function benchSlowMount(bench: Bench): Promise<void> {
  if (!canMountShare()) return console.log('\nThe slow mount: skipped, since it needs Linux, FUSE and root.');
  const [root, mountPoint] = [join(bench.scratchDir, 'collection'), newFolder(bench)];
  const [times, bytes] = [new Map<string, Map<string, string>>(), new Map<string, Map<string, string>>()];
  for (const format of bench.formats.filter((name) => name === 'FLAC' || name === 'MP3')) {
    const original = await sixteenAlbums(bench, format);
    const total = bytesUnder(original);
    const column = `${format}, ${(total / 1e6).toFixed(0)} MB`;
    const [timeCells, byteCells] = [new Map<string, string>(), new Map<string, string>()];
    for (const [program, steps] of Object.entries(stepsOf(bench, mountPoint, { scansFirst: false }))) {
      resetCopy(original, root);
      for (const { name, command } of steps) {
        // Each step has a mount of its own, and so starts with nothing in memory.
        await withShare({ root, link: LINK, memoryBytes: total * MEMORY_SHARE }, mountPoint, async (traffic) => {
          timeCells.set(`${program}, ${name}`, `${(await secondsOf(() => run(command))).toFixed(1)} s`);
          const { fetched, sent } = traffic();
          byteCells.set(`${program}, ${name}`, `${shareText(fetched, total)} / ${shareText(sent, total)}`);
        });
      }
    }
    times.set(column, timeCells);
    bytes.set(column, byteCells);
  }
  printTable(`On a mount of ${LINK.megabytesPerSecond} MB/s and ${LINK.requestMs} ms a request`, rowsOf(times));
  printTable("Bytes fetched / sent, as shares of the collection's size, of which memory holds a fifth", rowsOf(bytes));
}
