import type { Bridge } from '../../src-shared/bridge.ts';
import type { ArgsOf, CommandName, ResultOf } from '../../src-shared/commands/table.ts';
import type { EngineEvent } from '../../src-shared/events.ts';
import { Problem, unwrap, type Outcome } from '../../src-shared/problem.ts';

async function post<Result>(name: string, args: unknown): Promise<Outcome<Result>> {
  try {
    const response = await fetch(`/api/${name}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(args),
    });
    return (await response.json()) as Outcome<Result>;
  } catch {
    throw new Problem('failed', 'Evengain does not answer. Check that it is still running, then try again.');
  }
}

export function httpBridge(): Bridge {
  const events = new EventSource('/api/events');

  function listen(type: string, listener: (message: MessageEvent<string>) => void): () => void {
    events.addEventListener(type, listener);
    return () => events.removeEventListener(type, listener);
  }

  return {
    call: async <Name extends CommandName>(name: Name, args: ArgsOf<Name>) =>
      unwrap(await post<ResultOf<Name>>(name, args)),
    subscribe: (listener) => listen('message', ({ data }) => listener(JSON.parse(data) as EngineEvent)),
    onConnection(listener) {
      const stops = [listen('open', () => listener(true)), listen('error', () => listener(false))];
      return () => stops.forEach((stop) => stop());
    },
    shell: null,
  };
}
