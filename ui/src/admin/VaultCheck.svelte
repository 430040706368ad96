<!-- Checks the whole vault, and says where anything is wrong. -->
<script lang="ts">
  import ShieldCheck from '@lucide/svelte/icons/shield-check';
  import { call } from '../api/client';
  import type { Verification } from '../api/types';
  import { Action } from '../api/work.svelte';
  import Notice from '../kit/Notice.svelte';
  import Problem from '../kit/Problem.svelte';
  import { counted } from '../kit/words';
  import WorkProgress from '../kit/WorkProgress.svelte';

  const checking = new Action();
  let result = $state.raw<Verification>();

  async function check() {
    result = undefined;
    result = await call('verify');
  }
</script>

<section class="card padded stack">
  <div class="heading">
    <div>
      <h2>The vault</h2>
      <p class="soft">
        Checks every signature in the audit trail, and every stored value against it. It changes nothing.
      </p>
    </div>
    <button class="button" disabled={checking.busy} onclick={() => checking.run(check)}>
      <ShieldCheck />Check the vault
    </button>
  </div>
  {#if checking.busy}<WorkProgress />{/if}
  <Problem of={checking} />
  {#if result?.faults.length === 0}
    <Notice tone="good">
      The vault is whole: {counted(result.entries, 'entry', 'entries')} and {counted(result.values, 'value')} checked.
    </Notice>
  {:else if result}
    <Notice tone="danger">
      <strong>{counted(result.faults.length, 'fault')} found.</strong> Stop entering data on this computer, leave its
      files as they are, and tell the coordinating centre.
      <ul>
        {#each result.faults as fault, index (index)}<li>{fault}</li>{/each}
      </ul>
    </Notice>
  {/if}
</section>

<style>
  .heading {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: var(--space-4);
  }

  .heading p {
    font-size: var(--text-sm);
  }

  ul {
    padding-left: var(--space-4);
    list-style: disc;
  }
</style>
