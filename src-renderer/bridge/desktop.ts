import type { Bridge, PreloadApi } from '../../src-shared/bridge.ts';
import type { ArgsOf, CommandName, ResultOf } from '../../src-shared/commands/table.ts';
import { unwrap } from '../../src-shared/problem.ts';

declare global {
  interface Window {
    evengain?: PreloadApi;
  }
}

export function desktopBridge(preload: PreloadApi): Bridge {
  return {
    // IPC cannot clone the proxies of Svelte's state, so arguments travel as they do over HTTP.
    call: async <Name extends CommandName>(name: Name, args: ArgsOf<Name>) =>
      unwrap(await preload.invoke(name, JSON.parse(JSON.stringify(args)))) as ResultOf<Name>,
    subscribe: (listener) => preload.subscribe(listener),
    // The engine lives in the window's own main process, so it is never lost.
    onConnection: () => () => {},
    shell: preload.shell,
  };
}
