<script lang="ts">
  /** A null `fraction` is work of unknown length. */
  const { label, fraction }: { label: string; fraction: number | null } = $props();
</script>

<div role="progressbar" aria-label={label} aria-valuenow={fraction === null ? undefined : Math.round(fraction * 100)}>
  <span class={{ unknown: fraction === null }} style:scale="{fraction ?? 0.35} 1"></span>
</div>

<style>
  div {
    height: 4px;
    overflow: hidden;
    border-radius: 2px;
    background: var(--line);
  }
  span {
    display: block;
    height: 100%;
    background: var(--accent);
    transform-origin: left;
    transition: scale 300ms linear;
  }
  .unknown {
    animation: sweep 1.4s ease-in-out infinite;
  }
  @keyframes sweep {
    from {
      translate: -35%;
    }
    to {
      translate: 100%;
    }
  }
</style>
