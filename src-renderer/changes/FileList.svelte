<script lang="ts">
  import ArrowRight from '@lucide/svelte/icons/arrow-right';
  import type { FieldChange } from '../../src-shared/gain-tags.ts';
  import { placeInWords } from './words.ts';
  import { baseName, parentOf } from '../text/paths.ts';

  interface ListedFile {
    path: string;
    /** What became of the file, in a word. */
    verdict: string;
    tone?: 'good' | 'warning' | 'danger';
    reason?: string | null;
    changes?: FieldChange[];
  }

  const { files }: { files: ListedFile[] } = $props();
</script>

<ul aria-label="Files">
  {#each files as { path, verdict, tone, reason, changes }, index (index)}
    <li>
      <div class="row" title={path}>
        <strong class="truncate"><bdi>{baseName(path)}</bdi></strong>
        <span class="folder soft small truncate"><bdi>{baseName(parentOf(path))}</bdi></span>
        <span class={['verdict', 'small', tone ? `tone-${tone}` : 'soft']}>{verdict}</span>
      </div>
      {#if reason}<p class="soft">{reason}</p>{/if}
      {#each changes ?? [] as { place, part, key, before, after }, at (at)}
        <p class="change small">
          <span class="soft truncate" title="{key} ({placeInWords({ place, part })})">
            {part ? `${key} (${part})` : key}
          </span>
          <span class="soft">{before ?? 'none'}</span>
          <span class="soft row" role="img" aria-label="becomes"><ArrowRight size={12} /></span>
          <span class="after">{after ?? 'removed'}</span>
        </p>
      {/each}
    </li>
  {/each}
</ul>

<style>
  li {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 2px;
    padding: 10px 0;
    border-top: 1px solid var(--line);
  }
  .folder {
    flex: 1;
  }
  .verdict {
    flex: none;
    font-weight: 550;
  }
  .change {
    display: grid;
    grid-template-columns: minmax(0, 2fr) minmax(0, 1fr) 12px minmax(0, 1fr);
    gap: 12px;
    font-variant-numeric: tabular-nums;
  }
  .change > :nth-child(2) {
    text-align: right;
  }
  .after {
    font-weight: 550;
  }
</style>
