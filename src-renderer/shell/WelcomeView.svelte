<script lang="ts">
  import FolderPlus from '@lucide/svelte/icons/folder-plus';
  import { pickAndAddFolders } from '../library/folders/actions.ts';
  import Button from '../primitives/Button.svelte';
  import { getApp } from '../state/context.ts';

  /** Heights in percent: a shuffled collection, evening out to one level. */
  const UNEVEN = [38, 86, 22, 64, 100, 30, 78, 16, 92, 44, 70, 28, 74, 40, 62];
  const EVEN = [46, 54, 50, 50, 50, 50, 50, 50, 50, 50, 50];

  const app = getApp();
</script>

<div class="welcome">
  <div class="bars" aria-hidden="true">
    {#each [...UNEVEN, ...EVEN] as height, index (index)}
      <span class:even={index >= UNEVEN.length} style:height="{height}%" style:animation-delay="{index * 22}ms"></span>
    {/each}
  </div>
  <h1>All your music,<br />at one loudness</h1>
  <p class="lead soft">
    Evengain measures how loud each album is and tells your player, so that you can leave the volume knob alone.
  </p>
  <Button variant="primary" size="large" icon={FolderPlus} onclick={() => pickAndAddFolders(app)}>
    Add your music folder
  </Button>
  {#if app.bridge.shell}<p class="soft small">or drop it anywhere in this window</p>{/if}
  <ul class="soft">
    <li><strong>You decide when</strong> Adding a folder only reads it.</li>
    <li><strong>The sound is untouched</strong> Levelling writes only gain tags.</li>
    <li><strong>Undo, any time</strong> Files come back byte for byte.</li>
  </ul>
</div>

<style>
  .welcome {
    display: flex;
    flex: 1;
    flex-direction: column;
    align-items: center;
    justify-content: safe center;
    gap: 14px;
    padding: 24px;
    overflow: auto;
    text-align: center;
  }
  .bars {
    display: flex;
    flex: none;
    align-items: center;
    gap: clamp(6px, 0.5vw, 9px);
    height: clamp(84px, 14vh, 150px);
    margin-bottom: 2vh;
  }
  span {
    width: clamp(6px, 0.5vw, 9px);
    border-radius: 5px;
    background: var(--chart-before);
    animation: grow 500ms ease backwards;
  }
  .even {
    background: var(--chart-after);
  }
  @keyframes grow {
    from {
      scale: 1 0;
    }
  }
  h1 {
    font-size: clamp(40px, 3.8vw, 68px);
    letter-spacing: -0.025em;
    line-height: 1.06;
  }
  .lead {
    max-width: 450px;
    margin-bottom: 1.5vh;
    font-size: var(--size-large);
  }
  ul {
    display: flex;
    flex-wrap: wrap;
    justify-content: center;
    gap: 12px clamp(24px, 3.4vw, 64px);
    margin-top: 5vh;
    font-size: 12.5px;
  }
  strong {
    display: block;
    color: var(--text);
  }
</style>
