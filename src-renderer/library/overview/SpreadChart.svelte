<!-- @component Tracks counted by loudness, as recorded and once levelled, over one axis. -->
<script lang="ts">
  import { counted, decimal, loudnessText } from '../../text/numbers.ts';
  import { usualSpanDb } from './spread.ts';

  interface Props {
    firstLufs: number;
    recorded: number[];
    levelled: number[];
    targetLufs: number;
    /** Some tracks are not measured yet. */
    isPartial: boolean;
  }

  const { firstLufs, recorded, levelled, targetLufs, isPartial }: Props = $props();
  const rows = $derived([
    { name: 'As recorded', counts: recorded },
    { name: 'Once levelled', counts: levelled },
  ]);
  const targetPercent = $derived(((targetLufs - firstLufs + 0.5) / recorded.length) * 100);

  function spanInWords(counts: number[]): string {
    if (isPartial && !counts.some(Boolean)) return 'not measured yet';
    const db = usualSpanDb(counts);
    return (db === 0 ? 'all at one level' : `spread over ${db} dB`) + (isPartial ? ' so far' : '');
  }
</script>

<figure>
  <p class="target small figures" style:left="{targetPercent}%"><span>Target {loudnessText(targetLufs)}</span></p>
  {#each rows as { name, counts } (name)}
    {@const most = Math.max(1, ...counts)}
    <div class="series" class:levelled={counts === levelled}>
      <p><strong>{name}</strong><br /><span class="soft small">{spanInWords(counts)}</span></p>
      <div class="bars" role="img" aria-label="{name}: most tracks are {spanInWords(counts)}">
        {#each counts as count, bin (bin)}
          <div title="{counted(count, 'track')} near {decimal(firstLufs + bin, 0)} LUFS">
            <span style:height={count > 0 ? `max(3px, ${(count / most) * 100}%)` : '0'}></span>
          </div>
        {/each}
      </div>
    </div>
  {/each}
  <div class="axis soft small figures" aria-hidden="true">
    {#each recorded.keys() as bin (bin)}
      <span>{bin % 5 === 0 ? decimal(firstLufs + bin, 0) : ''}</span>
    {/each}
  </div>
  <figcaption class="soft small"><span>Quieter</span>Tracks by loudness, in LUFS<span>Louder</span></figcaption>
</figure>

<style>
  figure {
    position: relative;
    padding-top: 14px;
  }
  .target {
    position: absolute;
    top: 0;
    bottom: 46px;
    z-index: 1;
    margin-top: 14px;
    border-left: 1px dashed var(--text-soft);
    pointer-events: none;
    transition: left 300ms ease;
  }
  .target span {
    position: absolute;
    top: -20px;
    font-weight: 550;
    translate: -50%;
  }
  .series {
    --bar: var(--chart-before);
    position: relative;
    padding-top: 14px;
    border-bottom: 1px solid var(--line-strong);
  }
  .levelled {
    --bar: var(--chart-after);
  }
  .series p {
    position: absolute;
    line-height: 1.3;
    pointer-events: none;
  }
  .bars,
  .axis {
    display: grid;
    grid-auto-columns: minmax(0, 1fr);
    grid-auto-flow: column;
  }
  .bars {
    height: clamp(62px, 11.5vh, 130px);
  }
  .bars div {
    display: flex;
    align-items: flex-end;
    padding: 0 9%;
  }
  .bars div:hover {
    background: var(--hover);
  }
  .bars span {
    flex: 1;
    border-radius: 4px 4px 0 0;
    background: var(--bar);
    transition: height 300ms ease;
  }
  .axis span {
    display: flex;
    justify-content: center;
    height: 28px;
    padding-top: 6px;
  }
  figcaption {
    display: flex;
    justify-content: space-between;
  }
</style>
