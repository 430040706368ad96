<!-- Whom a query waits on. -->
<script lang="ts">
  import type { QueryStatus } from '../api/types';
  import type { Tone } from '../kit/tone';

  const { status }: { status: QueryStatus } = $props();
  const LOOKS: Record<QueryStatus, [string, Tone]> = {
    held: ['Held for release', 'neutral'],
    open: ['Open', 'attention'],
    answered: ['Answered', 'active'],
    closed: ['Closed', 'good'],
  };
</script>

<span class="badge" data-tone={LOOKS[status][1]}>{LOOKS[status][0]}</span>
