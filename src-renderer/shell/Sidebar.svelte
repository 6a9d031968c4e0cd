<script lang="ts">
  import ChartColumn from '@lucide/svelte/icons/chart-no-axes-column';
  import Disc from '@lucide/svelte/icons/disc-3';
  import Folder from '@lucide/svelte/icons/folder';
  import FolderPlus from '@lucide/svelte/icons/folder-plus';
  import History from '@lucide/svelte/icons/history';
  import Music from '@lucide/svelte/icons/music';
  import Settings from '@lucide/svelte/icons/settings-2';
  import { pickAndAddFolders } from '../library/folders/actions.ts';
  import logo from './logo.svg';
  import type { Icon } from '../primitives/icon.ts';
  import { getApp } from '../state/context.ts';
  import type { Section } from './navigation.svelte.ts';
  import { countText } from '../text/numbers.ts';
  import ActivityCard from './ActivityCard.svelte';
  import { hasCard } from './activity-words.ts';
  import MeasureRest from './MeasureRest.svelte';

  const app = getApp();
  const { library, navigation } = app;
  const offlineCount = $derived(library.folders.filter((folder) => folder.offline).length);
  const total = (count = 0): string => (count > 0 ? countText(count) : '');
</script>

{#snippet entry(page: Section, label: string, Glyph: Icon, note = '')}
  <button
    class="entry row"
    aria-current={navigation.section === page ? 'page' : undefined}
    onclick={() => navigation.go({ page })}
  >
    <Glyph size={17} strokeWidth={1.8} />
    {label}
    <span class="note small figures" aria-hidden="true">{note}</span>
  </button>
{/snippet}

<aside aria-label="Sidebar">
  <p class="brand row"><img src={logo} alt="" width="26" height="26" />Evengain</p>
  <nav aria-label="Pages">
    {@render entry('overview', 'Overview', ChartColumn)}
    {@render entry('albums', 'Albums', Disc, total(library.overview?.albums.all))}
    {@render entry('tracks', 'Tracks', Music, total(library.overview?.tracks.all))}
    <hr />
    {@render entry('history', 'History', History)}
    {@render entry('folders', 'Folders', Folder, offlineCount > 0 ? `${offlineCount} offline` : '')}
    {@render entry('settings', 'Settings', Settings)}
  </nav>
  <div class="activities">
    {#each library.activities.filter(hasCard) as activity (activity.id)}
      <ActivityCard {activity} />
    {/each}
    <MeasureRest />
  </div>
  <button class="entry row" onclick={() => pickAndAddFolders(app)}>
    <FolderPlus size={17} strokeWidth={1.8} />Add folder…
  </button>
</aside>

<style>
  aside {
    display: flex;
    flex: none;
    flex-direction: column;
    gap: 10px;
    width: clamp(196px, 14vw, 248px);
    padding: 0 12px 14px;
    overflow: auto;
    background: var(--sidebar);
  }
  .brand {
    gap: 10px;
    padding: 30px 8px 14px;
    font: 560 21px / 1.3 var(--font-display);
    letter-spacing: -0.015em;
  }
  nav {
    display: grid;
    gap: 2px;
  }
  hr {
    margin: 7px 0;
    border: 0;
  }
  .entry {
    flex: none;
    gap: 11px;
    height: 36px;
    padding: 0 12px;
    border-radius: var(--radius);
    outline-offset: -2px;
    color: var(--text-soft);
    font-weight: 500;
  }
  .entry:hover {
    background: var(--hover);
    color: var(--text);
  }
  .entry[aria-current] {
    background: var(--surface);
    color: var(--text);
    box-shadow: 0 1px 2px rgb(0 0 0 / 0.07);
  }
  .entry[aria-current] :global(svg) {
    color: var(--accent);
  }
  .note {
    margin-left: auto;
    color: var(--text-soft);
    font-weight: 400;
  }
  .activities {
    display: flex;
    flex: 1;
    flex-direction: column;
    justify-content: flex-end;
    gap: 8px;
  }
</style>
