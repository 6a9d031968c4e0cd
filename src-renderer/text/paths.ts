/** Paths come from the engine's machine, which may use either separator. */
export function baseName(path: string): string {
  return path.split(/[\\/]/).findLast(Boolean) ?? path;
}

export function parentOf(path: string): string {
  return path.slice(0, path.lastIndexOf(baseName(path)));
}
