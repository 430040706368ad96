<!-- How sync stands, in the bar. It leads to the Sync screen. -->
<script lang="ts">
  import type { SyncStatus } from '../api/types';
  import { go } from '../session/route.svelte';
  import { standing } from './standing';

  const { sync }: { sync: SyncStatus } = $props();
  const { tone, icon: Icon, brief, title } = $derived(standing(sync));
</script>

<button class="button quiet figures" data-tone={tone} {title} onclick={() => go({ screen: 'sync' })}>
  <Icon class="toned" />{brief}
</button>
