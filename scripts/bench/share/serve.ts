// The thread behind a slow share. It answers one request at a time, as one disk behind one link does.
import { readSync, writeSync } from 'node:fs';
import { constants } from 'node:os';
import { workerData } from 'node:worker_threads';
import { errorCode } from '../../../src-main/base/errors.ts';
import { SharedFolder } from './folder.ts';
import type { ShareSetup } from './mount.ts';
import { LARGEST_TRANSFER, Opcode, pack, REQUEST_HEADER_BYTES } from './protocol.ts';

const UNANSWERED: number[] = [Opcode.forget, Opcode.batchForget, Opcode.interrupt];
const REPLY_HEADER_BYTES = 16;

const { device, root, link, memoryBytes, traffic } = workerData as ShareSetup;
const folder = new SharedFolder(root, memoryBytes);
const request = Buffer.alloc(LARGEST_TRANSFER + 4096);
const neverWoken = new Int32Array(new SharedArrayBuffer(4));

function answer(opcode: number, length: number): { errno: number; body: Buffer } {
  const failure = (code: string): { errno: number; body: Buffer } => ({
    errno: (constants.errno as Partial<Record<string, number>>)[code] ?? constants.errno.EIO,
    body: Buffer.alloc(0),
  });
  try {
    const body = folder.handlers[opcode]?.(request.readBigUInt64LE(16), request.subarray(REQUEST_HEADER_BYTES, length));
    return body ? { errno: 0, body } : failure('ENOSYS');
  } catch (error) {
    return failure(errorCode(error) ?? 'EIO');
  }
}

function serveOne(): void {
  const length = readSync(device, request, 0, request.length, null);
  const [startMs, opcode] = [performance.now(), request.readUInt32LE(4)];
  if (UNANSWERED.includes(opcode)) return;
  const { errno, body } = answer(opcode, length);
  traffic.set([folder.traffic.fetched, folder.traffic.sent]);
  const dueMs = startMs + link.requestMs + (length + body.length) / (link.megabytesPerSecond * 1000);
  Atomics.wait(neverWoken, 0, 0, Math.max(0, dueMs - performance.now()));
  writeSync(device, Buffer.concat([pack(REPLY_HEADER_BYTES + body.length, -errno, request.readBigInt64LE(8)), body]));
}

for (let isMounted = true; isMounted;) {
  try {
    serveOne();
  } catch (error) {
    // ENOENT tells of a request that was withdrawn.
    if (errorCode(error) === 'ENODEV') isMounted = false;
    else if (errorCode(error) !== 'ENOENT' && errorCode(error) !== 'EINTR') throw error;
  }
}
