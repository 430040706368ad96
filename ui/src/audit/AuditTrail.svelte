<!-- The audit trail, the newest first, with its filters and its export. -->
<script lang="ts">
  import FileDown from '@lucide/svelte/icons/file-down';
  import SearchX from '@lucide/svelte/icons/search-x';
  import { call } from '../api/client';
  import { inTurn } from '../api/queue';
  import type { AuditKind } from '../api/types';
  import { Loaded } from '../api/work.svelte';
  import Awaited from '../kit/Awaited.svelte';
  import { openDialog } from '../kit/dialogs';
  import Empty from '../kit/Empty.svelte';
  import Problem from '../kit/Problem.svelte';
  import TextField from '../kit/TextField.svelte';
  import SaveDialog from '../paper/SaveDialog.svelte';
  import { device } from '../session/device.svelte';
  import SubjectChoice from '../subjects/SubjectChoice.svelte';
  import AuditTable from './AuditTable.svelte';

  const { subject: first }: { subject: string | undefined } = $props();
  const PAGE = 100;
  const KINDS: [AuditKind, string][] = [
    ['data', 'Data'],
    ['monitoring', 'Monitoring'],
    ['sign_ins', 'Sign-ins'],
    ['exports', 'Exports'],
    ['administration', 'Administration'],
  ];

  let subject = $derived(first ?? '');
  const typed = $state({ kind: null as AuditKind | null, place: '', person: '', device: '', from: '', until: '' });
  const filter = () => ({ subject, ...typed });
  let limit = PAGE;
  const loaded = new Loaded(() => inTurn(() => call('audit_trail', { filter: filter(), limit })));

  function show(rows: number) {
    limit = rows;
    void loaded.reload();
  }

  const save = () =>
    openDialog(SaveDialog, {
      title: 'Export the audit trail',
      about: 'A CSV file of all that passes these filters.',
      identifiable: true,
      act: (where) => call('export_trail', { filter: filter(), ...where }),
    });
</script>

<div class="stack">
  <div class="filters" role="search" onchange={() => show(PAGE)}>
    {#if device.may('list_subjects')}<SubjectChoice none="Any" bind:value={subject} />{/if}
    <div class="labelled">
      <label for="audit-kind">Kind</label>
      <select id="audit-kind" class="input" bind:value={typed.kind}>
        <option value={null}>Any</option>
        {#each KINDS.slice(0, device.session?.blinded ? 2 : undefined) as [value, label] (value)}
          <option {value}>{label}</option>
        {/each}
      </select>
    </div>
    <TextField label="Form or field" required={false} bind:value={typed.place} />
    <TextField label="Person" required={false} bind:value={typed.person} />
    <TextField label="Computer" required={false} bind:value={typed.device} />
    <TextField label="From" required={false} placeholder="3 mar 14:30" bind:value={typed.from} />
    <TextField label="Until" required={false} bind:value={typed.until} />
    <button class="button" onclick={save}><FileDown />Export…</button>
  </div>
  {#if loaded.value}<Problem of={loaded} />{/if}
  <Awaited {loaded}>
    {#snippet children({ rows, more })}
      <div class="card">
        {#if rows.length > 0}
          <AuditTable {rows} />
        {:else}
          <Empty icon={SearchX} title="No entry passes these filters">Clear one, and press Enter.</Empty>
        {/if}
      </div>
      {#if more}<p><button class="button" onclick={() => show(limit * 2)}>Show earlier entries</button></p>{/if}
    {/snippet}
  </Awaited>
</div>

<style>
  .filters {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(8rem, 1fr));
    align-items: end;
    gap: var(--space-2);
    font-size: var(--text-sm);
  }

  .card {
    overflow: hidden;
  }
</style>
