import type { PcmStream } from '../audio/pcm-stream.ts';
import type { EffectChain } from '../effects/chain.ts';
import type { StereoFold } from './stereo-fold.ts';

export interface Piece {
  /** Left and right of each chain, one after another. */
  samples: Float32Array<ArrayBuffer>;
  frames: number;
}

const BLOCK_FRAMES = 4800;

/** One channel's samples that are rendered and not yet handed out. */
class Backlog {
  length = 0;
  readonly #blocks: Float32Array[] = [];

  add(block: Float32Array): void {
    this.#blocks.push(block);
    this.length += block.length;
  }

  moveTo(target: Float32Array): void {
    for (let filled = 0; filled < target.length;) {
      const block = this.#blocks.shift()!;
      const count = Math.min(block.length, target.length - filled);
      target.set(block.subarray(0, count), filled);
      if (count < block.length) this.#blocks.unshift(block.subarray(count));
      filled += count;
    }
    this.length -= target.length;
  }
}

/** Runs one stream through several chains, and cuts pieces in which they are in step, however much each lags. */
export class PieceCutter {
  readonly #pcm: PcmStream;
  readonly #fold: StereoFold;
  readonly #chains: EffectChain[];
  readonly #backlogs: Backlog[];
  readonly #block: Float32Array;
  #hasEnded = false;

  constructor(pcm: PcmStream, chains: EffectChain[], fold: StereoFold) {
    this.#pcm = pcm;
    this.#fold = fold;
    this.#chains = chains;
    this.#backlogs = chains.flatMap(() => [new Backlog(), new Backlog()]);
    this.#block = new Float32Array(BLOCK_FRAMES * pcm.format.channels);
  }

  /** There are fewer frames only at the end. */
  async cut(mostFrames: number): Promise<Piece> {
    const ready = (): number => Math.min(mostFrames, ...this.#backlogs.map(({ length }) => length));
    while (ready() < mostFrames && !this.#hasEnded) await this.#renderBlock();
    const frames = ready();
    const samples = new Float32Array(frames * this.#backlogs.length);
    this.#backlogs.forEach((backlog, index) => backlog.moveTo(samples.subarray(index * frames, (index + 1) * frames)));
    return { samples, frames };
  }

  async #renderBlock(): Promise<void> {
    const count = (await this.#pcm.read(this.#block)) * this.#pcm.format.channels;
    this.#hasEnded = count === 0;
    this.#chains
      .flatMap((chain) => this.#fold.fold(this.#hasEnded ? chain.flush() : chain.process(this.#block.slice(0, count))))
      .forEach((side, index) => this.#backlogs[index]!.add(side));
  }
}
