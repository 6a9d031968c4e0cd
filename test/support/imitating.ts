/** The environment in which a command line and its workers meet another system's ways, from `imitations/`. */
export function imitating(name) {
  return { NODE_OPTIONS: `--import ${new URL(`imitations/${name}.js`, import.meta.url).href}` };
}
