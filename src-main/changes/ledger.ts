import type { Stats } from 'node:fs';
import type { StoredGain } from '../../src-shared/gain-tags.ts';
import { Problem } from '../../src-shared/problem.ts';
import type { Connection } from '../library/store/connection.ts';
import { isDamage, markDamaged } from '../library/store/damage.ts';
import { JournalQueries } from '../library/store/journal-queries.ts';
import { durableConnection, JournalStore } from '../library/store/journal.ts';
import { TrackStore } from '../library/store/tracks.ts';
import type { Sketch } from '../tags/sketch.ts';
import { composed } from './patches.ts';
import { pack, unpack, type Change, type Intent } from './record.ts';
import { differsAtMostInSpelling, Speller } from './spelling.ts';
import { isRealName } from './write/disk.ts';

interface Retagged {
  stamp: string;
  stored: StoredGain;
  sketch: Sketch | undefined;
}

/** Rounds as Node does for `mtimeMs`, so that the two can be compared. */
function toMs(ns: bigint): number {
  return Number(ns / 1_000_000_000n) * 1000 + Number(ns % 1_000_000_000n) / 1e6;
}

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

  /** Makes a file's earlier changes follow it: to its new inode, and from a name that it no longer has. */
  #follow({ path, audioBefore, inode: oldInode }: Intent, inode: string): void {
    const speller = new Speller();
    const isRespelled = (other: string): boolean =>
      other !== path && differsAtMostInSpelling(other, path) && speller.spell(other) === speller.spell(path);
    const alike = this.queries.standingWith('audio_after', [audioBefore]);
    const respelled = alike.map((other) => other.path).filter(isRespelled);
    const renamed = alike.filter((other) => other.inode === oldInode && other.path !== path && !isRealName(other.path));
    const own = this.queries
      .standingWith('path', [path, ...respelled, ...renamed.map((other) => other.path)])
      // Some file systems give a file another inode for each spelling of its name.
      .filter((other) => other.inode === oldInode || respelled.includes(other.path))
      .map(({ id }) => id);
    if (own.length > 0) this.journal.noteMoved(own, path, inode);
  }

  /**
   * Enters a write that counts. `left` is the file as the write left it, and `retagged` is what the index is to hold.
   * Without that the index forgets the file's stamp, since on some file systems a write leaves the stamp as it was.
   */
  enter(intent: Intent, left: { inode: string; stats: Stats } | null, retagged: Retagged | null): void {
    const { batch, undoes, path, audioBefore, audioAfter, change } = intent;
    const inode = left?.inode ?? intent.inode;
    if (retagged) this.tracks.noteRetagged(path, retagged.stamp, retagged.stored, retagged.sketch);
    else this.tracks.forgetStamp(path);
    if (left) {
      const before = { size: change.size, mtimeMs: toMs(BigInt(intent.mtimeNs)) };
      this.journal.noteOwnWrite(left.stats, this.queries.modifiedByOthersMs(before));
    }
    this.#follow(intent, inode);
    if (undoes !== undefined) return this.journal.markUndone(undoes);
    const earlier = this.journal.changeIn(batch, path);
    if (!earlier) return this.journal.add({ batch, path, inode, audioBefore, audioAfter, record: pack(change) });
    // The tags of a bake are corrected once the new audio has been measured. To the user that is one change.
    const first = unpack<Change>(earlier.record);
    const patches = composed(first.patches, change.patches);
    const { fieldsAfter, digestAfter } = change;
    this.journal.amend(earlier.id, audioAfter, pack({ ...first, patches, fieldsAfter, digestAfter }));
  }

  /** For the entered writes of an album whose bake is not whole. Gives the ids of their changes. */
  markForTakingBack(intents: Intent[]): number[] {
    const ids = intents.map(({ batch, path }) => this.journal.changeIn(batch, path)!.id);
    for (const id of ids) this.journal.addTakeBack(id);
    return ids;
  }
}
