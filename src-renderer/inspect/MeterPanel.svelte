<script lang="ts">
  import type { ChannelFigures } from '../../src-shared/inspection.ts';
  import SegmentMeter from '../listen/SegmentMeter.svelte';
  import { countText, decimal, gainText } from '../text/numbers.ts';
  import Panel from './Panel.svelte';

  const { channels }: { channels: ChannelFigures[] } = $props();

  const COLUMNS: { name: string; meaning: string; text(channel: ChannelFigures): string }[] = [
    { name: 'Average', meaning: 'without silent ends', text: ({ averageDb }) => gainText(averageDb) },
    { name: 'Loudest', meaning: 'tenth of a second', text: ({ peakWindowDb }) => gainText(peakWindowDb) },
    { name: 'Peak', meaning: 'highest sample', text: ({ instantPeakDb }) => gainText(instantPeakDb) },
    {
      name: 'Intensity',
      meaning: 'time over −12\u00a0dB',
      text: ({ intensityPercent }) => `${decimal(intensityPercent, 0)}%`,
    },
    { name: 'Clipped', meaning: 'peaks cut off', text: ({ clippedRuns }) => countText(clippedRuns) },
  ];
</script>

<Panel
  title="Sound meter"
  lead="Each channel as recorded. 0 dB is full scale, the most that can be played without clipping."
>
  <table>
    <thead>
      <tr>
        <th scope="col" class="channel">Channel</th>
        {#each COLUMNS as { name, meaning } (name)}
          <th scope="col">{name} <span class="soft small">{meaning}</span></th>
        {/each}
      </tr>
    </thead>
    <tbody>
      {#each channels as channel, index (index)}
        <tr>
          <th scope="row" class="channel">
            {channel.name}
            <SegmentMeter label="Average and peak" levelDb={channel.averageDb} peakDb={channel.instantPeakDb} />
          </th>
          {#each COLUMNS as { name, text } (name)}<td class="figures">{text(channel)}</td>{/each}
        </tr>
      {/each}
    </tbody>
  </table>
</Panel>

<style>
  table {
    --segment-height: 8px;
    --segment-gap: 2px;
    width: 100%;
    border-collapse: collapse;
    text-align: right;
  }
  th {
    font-weight: 550;
    vertical-align: top;
  }
  span {
    display: block;
    font-weight: 400;
    line-height: 1.3;
  }
  th,
  td {
    padding: 0 0 10px 12px;
  }
  tbody :is(th, td) {
    padding-top: 10px;
    border-top: 1px solid var(--line);
  }
  .channel {
    width: 24%;
    padding-left: 0;
    text-align: left;
  }
</style>
