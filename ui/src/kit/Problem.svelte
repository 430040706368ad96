<!-- What went wrong with a command, if anything did. -->
<script lang="ts">
  import Notice from './Notice.svelte';

  const { of }: { of: { problem: string | undefined } } = $props();
</script>

{#if of.problem}<Notice tone="danger">{of.problem}</Notice>{/if}
