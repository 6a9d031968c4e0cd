<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { TrackView } from '../../src-shared/views.ts';
  import { trackScope } from '../actions/action.ts';
  import { getApp } from '../state/context.ts';
  import { trackWarning } from '../library/status.ts';
  import TitleCell from './TitleCell.svelte';

  const { track, byline, children }: { track: TrackView; byline: string | null; children: Snippet } = $props();
  const { player } = getApp();
</script>

<TitleCell
  scope={trackScope(track)}
  title={track.title}
  {byline}
  warning={trackWarning(track)}
  isCurrent={player.track?.id === track.id}
  {children}
/>
