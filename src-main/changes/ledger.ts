import { Problem } from '../../src-shared/problem.ts';
import type { Connection } from '../library/store/connection.ts';
import { isDamage, markDamaged } from '../library/store/damage.ts';
import { JournalQueries } from '../library/store/journal-queries.ts';
import { durableConnection, JournalStore } from '../library/store/journal.ts';
import { TrackStore } from '../library/store/tracks.ts';
import { composed } from './patches.ts';
import { pack, unpack, type Change, type Intent } from './record.ts';
import { isRealName } from './write/disk.ts';

/** A worker's own way into the library, so that the main thread never waits for the disk. */
export class Ledger {
  readonly sql: Connection;
  readonly journal: JournalStore;
  readonly queries: JournalQueries;
  readonly tracks: TrackStore;

  static async with<T>(libraryPath: string, use: (ledger: Ledger) => T | Promise<T>): Promise<T> {
    let sql: Connection | undefined;
    try {
      sql = durableConnection(libraryPath);
      return await use(new Ledger(sql));
    } catch (error) {
      throw isDamage(error) ? new Problem('failed', markDamaged(libraryPath)) : error;
    } finally {
      sql?.close();
    }
  }

  private constructor(sql: Connection) {
    this.sql = sql;
    this.journal = new JournalStore(sql);
    this.queries = new JournalQueries(sql);
    this.tracks = new TrackStore(sql);
  }

  /** Enters a write that counts. `inode` is the file's afterwards. */
  enter({ batch, undoes, path, audioBefore, audioAfter, change, inode: oldInode }: Intent, inode: string): void {
    // The file's earlier changes follow it: to its new inode, and from a name that it no longer has.
    const renamed = this.queries
      .standingWith('audio_after', [audioBefore])
      .filter((other) => other.inode === oldInode && !isRealName(other.path));
    const paths = [path, ...renamed.map((other) => other.path)];
    const own = this.queries.standingWith('path', paths).filter((other) => other.inode === oldInode);
    if (own.length > 0)
      this.journal.noteMoved(
        own.map(({ id }) => id),
        path,
        inode,
      );
    if (undoes !== undefined) return this.journal.markUndone(undoes);
    const earlier = this.journal.changeIn(batch, path);
    if (!earlier) return this.journal.add({ batch, path, inode, audioBefore, audioAfter, record: pack(change) });
    // The tags of a bake are corrected once the new audio has been measured. To the user that is one change.
    const first = unpack<Change>(earlier.record);
    const patches = composed(first.patches, change.patches);
    this.journal.amend(earlier.id, pack({ ...first, patches, fieldsAfter: change.fieldsAfter }));
  }
}
