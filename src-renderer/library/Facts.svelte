<!-- @component Plain words, each with its figure beside it. -->
<script lang="ts">
  import type { Gain } from '../../src-shared/gain.ts';
  import { gainText, loudnessText, peakText } from '../text/numbers.ts';
  import { gainInWords, loudnessInWords } from './status.ts';
  import { HINTS } from '../lists/columns.ts';

  interface Props {
    loudness: number | null;
    truePeak: number;
    gain: Gain | null;
    gainName: string;
  }

  const { loudness, truePeak, gain, gainName }: Props = $props();
</script>

<dl>
  <div title={HINTS.loudness}>
    <dt>As recorded</dt>
    <dd>{loudnessInWords(loudness)} <span>{loudness === null ? '' : loudnessText(loudness)}</span></dd>
  </div>
  {#if gain}
    <div>
      <dt>{gainName}</dt>
      <dd>{gainInWords(gain.gainDb)} <span>{gainText(gain.gainDb)}</span></dd>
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
