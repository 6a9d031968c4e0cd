<!-- @component Level and Undo for one album or track, each ready only while it has something to do. -->
<script lang="ts">
  import { perform, type Action, type Scope } from '../actions/action.ts';
  import { level, undo } from './actions.ts';
  import Button from '../primitives/Button.svelte';
  import { getApp } from '../state/context.ts';
  import { Resource } from '../state/resource.svelte.ts';
  import type { Condition } from '../library/status.ts';

  interface Props {
    scope: Scope;
    condition: Condition;
    label: string;
    onpress?: () => void;
  }

  const { scope, condition, label, onpress }: Props = $props();
  const app = getApp();
  const undoable = new Resource(() => {
    void app.library.historyVersion;
    return app.bridge.call('history.undoable', { selection: scope.selection });
  });

  function press(action: Action): void {
    void perform(action, scope, app);
    onpress?.();
  }
</script>

<Button
  variant={condition === 'upToDate' ? 'plain' : 'primary'}
  icon={level.icon}
  disabled={!['untagged', 'needsUpdate', 'measuring'].includes(condition)}
  onclick={() => press(level)}
>
  {label}
</Button>
<Button icon={undo.icon} disabled={!undoable.value || condition === 'offline'} onclick={() => press(undo)}>Undo</Button>
