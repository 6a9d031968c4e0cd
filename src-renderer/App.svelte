<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import { onMount, untrack } from 'svelte';
  import type { Bridge } from '../src-shared/bridge.ts';
  import { runMenuAction } from './shell/menu-actions.ts';
  import { shortcutOf } from './shell/shortcuts.ts';
  import { hasCard } from './shell/activity-words.ts';
  import Banners from './shell/Banners.svelte';
  import DropTarget from './shell/DropTarget.svelte';
  import Sidebar from './shell/Sidebar.svelte';
  import PlayerBar from './listen/PlayerBar.svelte';
  import Button from './primitives/Button.svelte';
  import EmptyState from './primitives/EmptyState.svelte';
  import Menu from './primitives/Menu.svelte';
  import Toast from './primitives/Toast.svelte';
  import { AppState } from './state/app.svelte.ts';
  import { setApp } from './state/context.ts';
  import CurrentView from './shell/CurrentView.svelte';

  const { bridge }: { bridge: Bridge } = $props();
  const app = setApp(new AppState(untrack(() => bridge)));

  /** A browser has no taskbar to show progress in, but it has the tab's title. */
  const progress = $derived.by(() => {
    const fraction = bridge.shell ? null : app.library.activities.findLast(hasCard)?.fraction;
    return typeof fraction === 'number' ? `${Math.floor(fraction * 100)}% · ` : '';
  });

  onMount(() => void app.start());
  // The shell holds back a command that opened the window, since starting restores the page that was last shown.
  $effect(() => (app.isStarted ? bridge.shell?.onMenuAction((action) => runMenuAction(action, app)) : undefined));

  function onkeydown(event: KeyboardEvent): void {
    app.isKeyboardInUse = true;
    // In the app, the native menu owns the shortcuts.
    const action = bridge.shell || app.dialogs.stack.length > 0 ? undefined : shortcutOf(event);
    if (!action) return;
    event.preventDefault();
    runMenuAction(action, app);
  }

  /** A write goes on without the page, but its list of skipped and failed files would be lost. */
  function onbeforeunload(event: Event): void {
    if (!bridge.shell && app.library.activities.some(({ kind, dryRun }) => kind !== 'scan' && !dryRun))
      event.preventDefault();
  }
</script>

<svelte:head><title>{progress}Evengain</title></svelte:head>
<svelte:window
  {onkeydown}
  {onbeforeunload}
  onpointerdown={() => (app.isKeyboardInUse = false)}
  onpopstate={() => app.navigation.restore()}
/>

<div class="window">
  <div class="panes">
    <Sidebar />
    <main>
      <Banners />
      {#if app.isStarted}
        <CurrentView />
      {:else if app.startError}
        <EmptyState icon={CircleAlert} title="The library did not open" text={app.startError}>
          <Button onclick={() => app.start()}>Try again</Button>
        </EmptyState>
      {/if}
      <div class="toasts">
        {#each app.toasts.shown as toast (toast)}
          <Toast {toast} onclose={() => app.toasts.dismiss(toast)} />
        {/each}
      </div>
    </main>
  </div>
  {#if app.player.track}<PlayerBar track={app.player.track} />{/if}
</div>

{#each app.dialogs.stack as dialog (dialog)}
  <dialog.component {...dialog.props} />
{/each}
{#if app.menus.shown}
  <Menu menu={app.menus.shown} onclose={() => app.menus.close()} />
{/if}
<DropTarget />

<style>
  .window {
    display: flex;
    flex-direction: column;
    height: 100%;
  }
  .panes {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  main {
    position: relative;
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
  }
  .toasts {
    position: absolute;
    inset: auto 20px 20px;
    z-index: 10;
    display: flex;
    flex-direction: column;
    align-items: center;
    gap: 8px;
    pointer-events: none;
  }
  main:has(:global([data-selection-bar])) .toasts {
    bottom: 80px;
  }
</style>
