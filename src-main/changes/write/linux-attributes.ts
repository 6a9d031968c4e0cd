// On Linux an access list is an extended attribute too, so the attributes, the mode and the owner are all that a file has.
import { closeSync, fchmodSync, fchownSync, fstatSync, lstatSync, openSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';

/** What is used of `@napi-rs/xattr`. It is an optional package, so its own types may be missing. */
interface Xattr {
  listAttributesSync(path: string): string[];
  getAttributeSync(path: string, name: string): Buffer | null;
  setAttributeSync(path: string, name: string, value: Uint8Array): void;
  removeAttributeSync(path: string, name: string): void;
}

type Attributes = Map<string, Buffer>;

/** How the package words ENOTSUP, which a file system without extended attributes gives. */
const UNSUPPORTED = '(os error 95)';
const PERMISSION_BITS = 0o7777;

let loaded: Xattr | null | undefined;

function loadXattr(): Xattr | null {
  try {
    return createRequire(import.meta.filename)('@napi-rs/xattr') as Xattr;
  } catch {
    return null;
  }
}

function namesOf(xattr: Xattr, path: string): string[] {
  try {
    return xattr.listAttributesSync(path);
  } catch (error) {
    if (String(error).includes(UNSUPPORTED)) return [];
    throw error;
  }
}

function attributesOf(xattr: Xattr, path: string): Attributes {
  return new Map(
    namesOf(xattr, path).map((name) => {
      const value = xattr.getAttributeSync(path, name);
      if (value === null) throw new Error(`The attribute ${name} cannot be read.`);
      return [name, value];
    }),
  );
}

function areSame(a: Attributes, b: Attributes): boolean {
  return a.size === b.size && [...a].every(([name, value]) => b.get(name)?.equals(value));
}

function carryOver(xattr: Xattr, original: string, copy: string, descriptor: number): boolean {
  const stats = lstatSync(original);
  // The package would give a symbolic link's own attributes.
  if (!stats.isFile()) return false;
  const made = fstatSync(descriptor);
  if (made.uid !== stats.uid || made.gid !== stats.gid) fchownSync(descriptor, stats.uid, stats.gid);
  // A new file may have been given a label or an access list by its folder.
  const [wanted, given] = [attributesOf(xattr, original), attributesOf(xattr, copy)];
  for (const name of given.keys()) if (!wanted.has(name)) xattr.removeAttributeSync(copy, name);
  for (const [name, value] of wanted) if (!given.get(name)?.equals(value)) xattr.setAttributeSync(copy, name, value);
  // An access list sets the mode. Setting the mode again would rewrite the list on some network file systems.
  if (fstatSync(descriptor).mode !== stats.mode) fchmodSync(descriptor, stats.mode & PERMISSION_BITS);
  return areSame(wanted, attributesOf(xattr, copy));
}

/** Creates an empty file with the original's mode, owner and attributes. Where it cannot, it gives false and no file. */
export function createWithAttributes(original: string, copy: string): boolean {
  if (loaded === undefined) loaded = loadXattr();
  if (loaded === null) return false;
  const descriptor = openSync(copy, 'wx', 0o600);
  let isMade: boolean;
  try {
    isMade = carryOver(loaded, original, copy, descriptor);
  } catch {
    isMade = false;
  }
  closeSync(descriptor);
  if (!isMade) rmSync(copy, { force: true });
  return isMade;
}
