<!-- The protocol section behind a field or a rule. -->
<script lang="ts">
  const { section }: { section: string | null } = $props();
</script>

{#if section}<span class="small" title="Protocol section {section}">{section.replace(/^(?=\d)/, '§')}</span>{/if}

<style>
  span {
    font-weight: 400;
    white-space: nowrap;
  }
</style>
