import { createCipheriv } from 'node:crypto';

/** Stored fingerprints depend on this key, so it can never change. It is no secret. */
const KEY = Buffer.from('evengain/audio/1');
const NONCE = Buffer.alloc(12);
const BLOCK_BYTES = 16;

/**
 * A 128-bit digest, in hex, that does not depend on how the bytes are cut into chunks. It guards against accidents and
 * not against forgers, so it is GMAC, which runs ten times as fast as SHA-256.
 */
export class Digester {
  readonly #mac = createCipheriv('aes-128-gcm', KEY, NONCE);

  add(chunk: Uint8Array): void {
    this.#mac.setAAD(chunk);
  }

  finish(): string {
    this.#mac.final();
    return this.#mac.getAuthTag().toString('hex');
  }
}

export function digest(chunks: Iterable<Uint8Array>): string {
  const digester = new Digester();
  for (const chunk of chunks) digester.add(chunk);
  return digester.finish();
}

/** The product of two blocks in GHASH's field (NIST SP 800-38D §6.3). */
function multiply(x: Buffer, y: Buffer): Buffer {
  let [v0, v1, v2, v3] = [y.readInt32BE(0), y.readInt32BE(4), y.readInt32BE(8), y.readInt32BE(12)];
  let [z0, z1, z2, z3] = [0, 0, 0, 0];
  for (let bit = 0; bit < 128; bit++) {
    if (x[bit >> 3]! & (0x80 >> (bit & 7))) {
      z0 ^= v0;
      z1 ^= v1;
      z2 ^= v2;
      z3 ^= v3;
    }
    const reduction = v3 & 1 ? 0xe1000000 : 0;
    v3 = (v3 >>> 1) | (v2 << 31);
    v2 = (v2 >>> 1) | (v1 << 31);
    v1 = (v1 >>> 1) | (v0 << 31);
    v0 = (v0 >>> 1) ^ reduction;
  }
  const product = Buffer.alloc(BLOCK_BYTES);
  [z0, z1, z2, z3].forEach((word, i) => product.writeInt32BE(word, 4 * i));
  return product;
}

function xor(a: Uint8Array, b: Uint8Array): Buffer {
  return Buffer.from(a.map((byte, i) => byte ^ b[i]!));
}

/** What a term of the digest becomes when this many more blocks follow it: each multiplies it by the hash key. */
function followedBy(term: Buffer, blocks: number): Buffer {
  let power: Buffer = createCipheriv('aes-128-ecb', KEY, null).update(Buffer.alloc(BLOCK_BYTES));
  let product = term;
  for (let rest = blocks; rest > 0; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) product = multiply(product, power);
    power = multiply(power, power);
  }
  return product;
}

/**
 * The digest of `size` bytes after some of them are overwritten, from their digest before. GMAC is linear, so the two
 * differ by a term that depends only on the bits that flip and on where they lie.
 */
export function overwrittenDigest(
  earlier: string,
  size: number,
  { offset, before, after }: { offset: number; before: Uint8Array; after: Uint8Array },
): string {
  const lead = offset % BLOCK_BYTES;
  const flips = Buffer.concat([Buffer.alloc(lead), xor(before, after)]);
  // Taking away the digest of as many zeros leaves out the terms for the nonce and the length.
  const term = xor(Buffer.from(digest([flips]), 'hex'), Buffer.from(digest([Buffer.alloc(flips.length)]), 'hex'));
  const blocksBehind = Math.ceil(size / BLOCK_BYTES) - Math.ceil((offset + before.length) / BLOCK_BYTES);
  return xor(Buffer.from(earlier, 'hex'), followedBy(term, blocksBehind)).toString('hex');
}
