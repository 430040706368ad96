<!-- How far through the study a subject is. -->
<script lang="ts">
  import type { Stage } from '../api/types';

  const { stage }: { stage: Stage | null } = $props();
</script>

{#if stage}<span class="badge" data-tone={stage.tone}>{stage.label}</span>{/if}
