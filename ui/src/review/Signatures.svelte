<!-- The signatures of a form or a casebook. A void one is shown until its signer has signed again. -->
<script lang="ts">
  import type { Signature } from '../api/types';
  import Notice from '../kit/Notice.svelte';
  import { stamped } from '../kit/stamp';

  const { signatures, of }: { signatures: Signature[]; of: string } = $props();
  const shown = $derived(
    signatures.filter(
      (it, index) => !it.void || signatures.slice(index + 1).every(({ stamp }) => stamp.who !== it.stamp.who),
    ),
  );
</script>

{#each shown as { meaning, stamp, void: isVoid }, index (index)}
  <Notice tone={isVoid ? 'attention' : 'good'}>
    {#if isVoid}
      <strong>Signature void,</strong> because the {of} has changed since. <s>{stamped(stamp)} · {meaning}</s>
    {:else}
      <strong>Signed</strong> by {stamped(stamp)} · {meaning}
    {/if}
  </Notice>
{/each}
