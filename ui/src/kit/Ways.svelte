<!-- A choice between a few ways of doing one thing. -->
<script lang="ts" generics="T extends string">
  let { label, ways, value = $bindable() }: { label: string; ways: Record<T, string>; value: T } = $props();
  const name = $props.id();
</script>

<div class="cluster" role="radiogroup" aria-label={label}>
  {#each Object.entries<string>(ways) as [way, words] (way)}
    <label class="tick"><input type="radio" {name} value={way} bind:group={value} />{words}</label>
  {/each}
</div>

<style>
  .cluster {
    column-gap: var(--space-5);
  }
</style>
