import { createCipheriv } from 'node:crypto';

/** Stored fingerprints depend on this key, so it can never change. It is no secret. */
const KEY = Buffer.from('evengain/audio/1');
const NONCE = Buffer.alloc(12);

/**
 * A 128-bit digest, in hex, that does not depend on how the bytes are cut into chunks. It guards against accidents and
 * not against forgers, so it is GMAC, which runs ten times as fast as SHA-256.
 */
export function digest(chunks: Iterable<Uint8Array>): string {
  const mac = createCipheriv('aes-128-gcm', KEY, NONCE);
  for (const chunk of chunks) mac.setAAD(chunk);
  mac.final();
  return mac.getAuthTag().toString('hex');
}
