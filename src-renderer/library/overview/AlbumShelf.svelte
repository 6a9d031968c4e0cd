<!-- @component The loudest or the quietest few albums. -->
<script lang="ts">
  import { getApp } from '../../state/context.ts';
  import { Resource } from '../../state/resource.svelte.ts';
  import { loudnessText } from '../../text/numbers.ts';
  import Cover from '../Cover.svelte';

  const SHOWN = 3;
  /** Albums that have no loudness sort as the quietest, and are passed over. */
  const CANDIDATES = 40;

  const { title, descending }: { title: string; descending: boolean } = $props();
  const app = getApp();
  const albums = new Resource(async () => {
    void app.library.version;
    const { rows } = await app.bridge.call('albums.list', { sort: 'loudness', descending, limit: CANDIDATES });
    return rows.filter(({ loudness }) => loudness !== null).slice(0, SHOWN);
  });
</script>

<section class="stack" aria-label={title}>
  <h2>{title}</h2>
  <div class="shelf">
    {#each albums.value ?? [] as album (album.id)}
      <button onclick={() => app.navigation.go({ page: 'album', albumId: album.id })}>
        <span class="art"><Cover albumId={album.id} title={album.title} /></span>
        <strong class="truncate"><bdi>{album.title}</bdi></strong>
        <span class="soft small figures">{loudnessText(album.loudness)}</span>
      </button>
    {/each}
  </div>
</section>

<style>
  .shelf {
    display: grid;
    grid-template-columns: repeat(3, minmax(0, 1fr));
    gap: clamp(12px, 1.1vw, 20px);
  }
  button {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    border-radius: var(--radius-small);
  }
  .art {
    margin-bottom: 10px;
    border-radius: 8px;
    box-shadow: var(--shadow-cover);
  }
</style>
