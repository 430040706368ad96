<!-- Finds a subject from anywhere. -->
<script lang="ts">
  import { call } from '../api/client';
  import { inTurn } from '../api/queue';
  import type { Subject } from '../api/types';
  import { Loaded } from '../api/work.svelte';
  import Combobox from '../kit/Combobox.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import type { Closes } from '../kit/dialogs';
  import Problem from '../kit/Problem.svelte';
  import { openSubject } from '../session/route.svelte';
  import { searchSubjects } from '../subjects/search';
  import StageBadge from '../subjects/StageBadge.svelte';

  const { close }: Closes = $props();

  const SHOWN = 9;
  const list = new Loaded(() => inTurn(() => call('list_subjects')));
  let query = $state('');
  const found = $derived(searchSubjects(list.value?.subjects ?? [], query).slice(0, SHOWN));

  function pick({ number }: Subject) {
    close();
    openSubject(number);
  }
</script>

<Dialog title="Find a subject" {close}>
  <Combobox
    inline
    aria-label="Number or name"
    placeholder="Number or name"
    items={found}
    oninput={(event) => (query = event.currentTarget.value)}
    onpick={pick}
  >
    {#snippet item({ number, summary })}
      <strong>{number}</strong>{summary.name}<span class="pushed"><StageBadge stage={summary.stage} /></span>
    {/snippet}
  </Combobox>
  {#if list.value && found.length === 0}<p class="soft menu-heading" role="status">No subject matches.</p>{/if}
  <Problem of={list} />
</Dialog>
