<!-- @component The loudness, gain and peak of a track or an album, in plain words with the figure beside them. -->
<script lang="ts">
  import { gainText, loudnessText, peakText } from '../text/numbers.ts';
  import { gainInWords, loudnessInWords } from './status.ts';
  import { HINTS } from '../lists/columns.ts';

  interface Props {
    loudness: number | null;
    truePeak: number;
    gainDb: number | undefined;
    gainName: string;
  }

  const { loudness, truePeak, gainDb, gainName }: Props = $props();
</script>

<dl>
  <div title={HINTS.loudness}>
    <dt>As recorded</dt>
    <dd>{loudnessInWords(loudness)} <span>{loudness === null ? '' : loudnessText(loudness)}</span></dd>
  </div>
  {#if gainDb !== undefined}
    <div>
      <dt>{gainName}</dt>
      <dd>{gainInWords(gainDb)} <span>{gainText(gainDb)}</span></dd>
    </div>
  {/if}
  <div title={HINTS.peak}>
    <dt>Peak</dt>
    <dd><span>{peakText(truePeak)}</span></dd>
  </div>
</dl>

<style>
  dl {
    display: flex;
    flex-wrap: wrap;
    gap: 8px clamp(22px, 2.6vw, 44px);
  }
  dt {
    color: var(--text-soft);
    font-size: var(--size-small);
  }
  dd {
    display: flex;
    gap: 7px;
    font-weight: 600;
  }
  span {
    font-weight: 400;
  }
</style>
