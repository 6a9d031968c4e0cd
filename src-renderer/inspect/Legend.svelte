<script lang="ts">
  const { entries }: { entries: { colour: string; text: string; dashed?: boolean }[] } = $props();
</script>

<ul class="small soft">
  {#each entries as { colour, text, dashed } (text)}
    <li class="row"><span class={{ dashed }} style:color={colour}></span>{text}</li>
  {/each}
</ul>

<style>
  ul {
    display: flex;
    flex-wrap: wrap;
    gap: 2px 20px;
  }
  span {
    width: 14px;
    border-top: 4px solid;
    border-radius: 2px;
  }
  .dashed {
    border-top: 2px dashed;
    border-radius: 0;
  }
</style>
