/**
 * Whose files are measured first: what the user has opened or is playing, then what a command waits for, then the rest
 * of the library. A scan under the writer's lock is `wanted`, since a command that outranked it might wait for that lock.
 */
export type Urgency = 'wanted' | 'command' | 'background';

const URGENCIES: Urgency[] = ['background', 'command', 'wanted'];

export interface Turn {
  /** Runs `work` once no more urgent scan is measuring, and no other scan has any of these files in hand. */
  take<T>(paths: string[], work: () => Promise<T>): Promise<T>;
  end(): void;
}

interface Member {
  urgency: Urgency;
  /** Puts what the scan has measured into the index, where the others can see it. */
  commit(): void;
}

/** Lets the scans of one process share the disk and the cores, and keeps them from measuring a file twice. */
export class Turns {
  /** In the order in which they began. */
  #members: Member[] = [];
  readonly #inHand = new Map<string, Promise<unknown>>();
  #ended = Promise.withResolvers<void>();

  begin(member: Member, signal: AbortSignal): Turn {
    this.#members.push(member);
    const wake = (): void => {
      this.#ended.resolve();
      this.#ended = Promise.withResolvers();
    };
    signal.addEventListener('abort', wake);
    return {
      take: async (paths, work) => {
        while (!signal.aborted && this.#isOutranked(member)) await this.#ended.promise;
        while (paths.some((path) => this.#inHand.has(path)))
          await Promise.allSettled(paths.map((path) => this.#inHand.get(path)));
        for (const other of this.#members) if (other !== member) other.commit();
        const result = work().finally(() => paths.forEach((path) => this.#inHand.delete(path)));
        for (const path of paths) this.#inHand.set(path, result);
        return result;
      },
      end: () => {
        signal.removeEventListener('abort', wake);
        this.#members = this.#members.filter((other) => other !== member);
        wake();
      },
    };
  }

  /** Of two that are equally urgent, such as two albums that were opened, the later goes first. */
  #isOutranked(member: Member): boolean {
    const place = this.#members.indexOf(member);
    return this.#members.some(({ urgency }, index) =>
      urgency === member.urgency ? index > place : URGENCIES.indexOf(urgency) > URGENCIES.indexOf(member.urgency),
    );
  }
}
