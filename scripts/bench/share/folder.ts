import * as fs from 'node:fs';
import { join } from 'node:path';
import { attributesReply, entryReply, folderEntry, initReply, KEEP_CACHE, namesIn, Opcode, pack } from './protocol.ts';

/** The bits of a request to set attributes that say which of them it holds. */
const Sets = { mode: 1, size: 8, mtime: 32 };
const ROOT_NODE = 1n;
const NOTHING = Buffer.alloc(0);

type Handler = (node: bigint, body: Buffer) => Buffer;

const statOf = (path: string): fs.BigIntStats => fs.statSync(path, { bigint: true });
const numberAt = (body: Buffer, offset: number): number => Number(body.readBigUInt64LE(offset));

/** Serves a folder to the kernel, for a client whose memory holds only the files that it opened last. */
export class SharedFolder {
  readonly traffic = { fetched: 0, sent: 0 };
  readonly #paths = new Map<bigint, string>();
  readonly #nodes = new Map<string, bigint>();
  /** The files that the kernel may keep, with the latest last. */
  readonly #remembered = new Set<bigint>();
  readonly #memoryBytes: number;
  #lastNode = ROOT_NODE;

  constructor(root: string, memoryBytes: number) {
    this.#paths.set(ROOT_NODE, root);
    this.#memoryBytes = memoryBytes;
  }

  readonly handlers: Partial<Record<number, Handler>> = {
    [Opcode.init]: initReply,
    [Opcode.statfs]: () => pack(...Array<bigint>(5).fill(2n ** 26n), 4096, 255, 4096, 0, 0n, 0n, 0n),
    [Opcode.lookup]: (node, body) => this.#entry(this.#child(node, namesIn(body, 0)[0]!)),
    [Opcode.getattr]: (node) => attributesReply(statOf(this.#path(node))),
    [Opcode.setattr]: (node, body) => {
      const [path, sets] = [this.#path(node), body.readUInt32LE(0)];
      if (sets & Sets.mode) fs.chmodSync(path, body.readUInt32LE(68));
      if (sets & Sets.size) fs.truncateSync(path, numberAt(body, 16));
      if (sets & Sets.mtime) fs.utimesSync(path, new Date(), numberAt(body, 40) + body.readUInt32LE(60) / 1e9);
      return attributesReply(statOf(path));
    },
    [Opcode.unlink]: (node, body) => {
      const path = this.#child(node, namesIn(body, 0)[0]!);
      fs.unlinkSync(path);
      this.#drop(path);
      return NOTHING;
    },
    [Opcode.rename]: (node, body) => {
      const [name, newName] = namesIn(body, 8);
      const [from, to] = [this.#child(node, name!), this.#child(body.readBigUInt64LE(0), newName!)];
      fs.renameSync(from, to);
      const moved = this.#nodes.get(from)!;
      this.#nodes.delete(from);
      this.#drop(to);
      this.#name(moved, to);
      return NOTHING;
    },
    [Opcode.create]: (node, body) => {
      const path = this.#child(node, namesIn(body, 16)[0]!);
      fs.writeFileSync(path, '', { flag: 'wx', mode: body.readUInt32LE(4) });
      return Buffer.concat([this.#entry(path), this.#open(this.#nodes.get(path)!)]);
    },
    [Opcode.open]: (node) => this.#open(node),
    [Opcode.read]: (_, body) => {
      const bytes = Buffer.allocUnsafe(body.readUInt32LE(16));
      const count = fs.readSync(numberAt(body, 0), bytes, 0, bytes.length, numberAt(body, 8));
      this.traffic.fetched += count;
      return bytes.subarray(0, count);
    },
    [Opcode.write]: (_, body) => {
      const count = fs.writeSync(numberAt(body, 0), body, 40, body.readUInt32LE(16), numberAt(body, 8));
      this.traffic.sent += count;
      return pack(count, 0);
    },
    [Opcode.release]: (_, body) => {
      fs.closeSync(numberAt(body, 0));
      return NOTHING;
    },
    [Opcode.opendir]: () => pack(0n, 0, 0),
    [Opcode.readdir]: (node, body) => {
      let room = body.readUInt32LE(16);
      const entries = fs
        .readdirSync(this.#path(node), { withFileTypes: true })
        .map((entry, index) => folderEntry(entry.name, entry.isDirectory(), index + 1));
      return Buffer.concat(entries.slice(numberAt(body, 8)).filter((entry) => (room -= entry.length) >= 0));
    },
    [Opcode.releasedir]: () => NOTHING,
    [Opcode.fsync]: () => NOTHING,
    [Opcode.fsyncdir]: () => NOTHING,
  };

  #path(node: bigint): string {
    const path = this.#paths.get(node);
    if (path === undefined) throw Object.assign(new Error('The file is gone.'), { code: 'ESTALE' });
    return path;
  }

  #child(node: bigint, name: string): string {
    return join(this.#path(node), name);
  }

  #name(node: bigint, path: string): void {
    this.#paths.set(node, path);
    this.#nodes.set(path, node);
  }

  #drop(path: string): void {
    const node = this.#nodes.get(path) ?? 0n;
    this.#nodes.delete(path);
    this.#paths.delete(node);
    this.#remembered.delete(node);
  }

  #entry(path: string): Buffer {
    const stats = statOf(path);
    if (!this.#nodes.has(path)) this.#name(++this.#lastNode, path);
    return entryReply(this.#nodes.get(path)!, stats);
  }

  /** The kernel forgets what it has of a file that is opened without `KEEP_CACHE`, as if it had run out of memory. */
  #open(node: bigint): Buffer {
    const descriptor = fs.openSync(this.#path(node), 'r+');
    const isRemembered = this.#remembered.delete(node);
    this.#remembered.add(node);
    let bytes = 0;
    for (const other of [...this.#remembered].reverse()) {
      bytes += fs.statSync(this.#path(other)).size;
      if (bytes > this.#memoryBytes) this.#remembered.delete(other);
    }
    return pack(BigInt(descriptor), isRemembered ? KEEP_CACHE : 0, 0);
  }
}
