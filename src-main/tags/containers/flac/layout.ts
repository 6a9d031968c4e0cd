import { BULKY_BYTES } from '../../edit/revision.ts';
import {
  type Block,
  BLOCK_HEADER_BYTES,
  MAX_BLOCK_BYTES,
  PADDING,
  PICTURE,
  STREAMINFO,
  VORBIS_COMMENT,
} from './blocks.ts';

/** For a file that has to grow. Less than the reference encoder leaves, since the journal stores it. */
const NEW_PADDING_BYTES = 4096;
const MAX_MOVED_BYTES = 12 * 1024;

export function sizeOf(blocks: Block[]): number {
  return blocks.reduce((sum, block) => sum + BLOCK_HEADER_BYTES + block.body.length, 0);
}

/** The index of the largest padding block, or the length if there is none. */
export function paddingIndex(blocks: Block[]): number {
  const largest = blocks.reduce((size, { type, body }) => (type === PADDING ? Math.max(size, body.length) : size), -1);
  return largest < 0
    ? blocks.length
    : blocks.findLastIndex(({ type, body }) => type === PADDING && body.length === largest);
}

/** Takes `excess` bytes out of the blocks' padding, or adds them if negative. Null if that cannot come out even. */
function absorb(blocks: Block[], excess: number): Block[] | null {
  if (excess === 0) return blocks;
  const index = paddingIndex(blocks);
  const left = sizeOf(blocks.slice(index, index + 1)) - excess;
  if (left === 0) return blocks.toSpliced(index, 1);
  if (left < BLOCK_HEADER_BYTES || left - BLOCK_HEADER_BYTES > MAX_BLOCK_BYTES) return null;
  return blocks.toSpliced(index, 1, { type: PADDING, body: Buffer.alloc(left - BLOCK_HEADER_BYTES) });
}

/** Runs of blocks that are cheap to move, with each bulky block as a run of its own between them. */
function runsOf(blocks: Block[], comment: Block): Block[][] {
  const runs: Block[][] = [[]];
  for (const block of blocks) {
    if (block === comment || block.type === PADDING || block.body.length < BULKY_BYTES) runs.at(-1)!.push(block);
    else runs.push([block], []);
  }
  return runs;
}

/**
 * Usually a cover lies between the comments and the padding. Rather than move it, this moves the comments to the
 * padding or, if they do not fit there, a small neighbour such as the seek table. The order of blocks has no meaning.
 */
function withoutMovingCovers(blocks: Block[], comment: Block, excess: number): Block[] | null {
  const runs = runsOf(blocks, comment);
  const homeIndex = runs.findIndex((run) => run.includes(comment));
  const home = runs[homeIndex]!;
  const fitted = absorb(home, excess);
  if (fitted) return runs.with(homeIndex, fitted).flat();

  const padding = blocks[paddingIndex(blocks)];
  const roomyIndex = runs.findIndex((run) => padding && run.includes(padding));
  const roomy = runs[roomyIndex];
  if (!roomy || roomy === home) return null;
  const neighbours = home.filter(({ type }) => ![STREAMINFO, PADDING, PICTURE, VORBIS_COMMENT].includes(type));
  for (const mover of [comment, ...neighbours.slice(0, 8)]) {
    const size = sizeOf([mover]);
    const left = absorb(home.toSpliced(home.indexOf(mover), 1), excess - size);
    const joined = absorb(roomy.toSpliced(paddingIndex(roomy), 0, mover), size);
    if (left && joined && size <= MAX_MOVED_BYTES) return runs.with(homeIndex, left).with(roomyIndex, joined).flat();
  }
  return null;
}

/** Arranges the blocks to fill `spaceBytes` exactly if the padding allows, and otherwise leaves some for next time. */
export function layOut(blocks: Block[], spaceBytes: number): Block[] {
  const excess = sizeOf(blocks) - spaceBytes;
  const comments = blocks.filter(({ type }) => type === VORBIS_COMMENT);
  return (
    (comments.length === 1 ? withoutMovingCovers(blocks, comments[0]!, excess) : null) ??
    absorb(blocks, excess) ??
    blocks.toSpliced(paddingIndex(blocks), 1, { type: PADDING, body: Buffer.alloc(NEW_PADDING_BYTES) })
  );
}
