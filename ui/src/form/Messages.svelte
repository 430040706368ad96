<!-- All that there is to say about a field: why it was not stored, its findings, and warnings about its text. -->
<script lang="ts">
  import type { Finding } from '../api/types';
  import { openDialog } from '../kit/dialogs';
  import Notice from '../kit/Notice.svelte';
  import Protocol from '../kit/Protocol.svelte';
  import type { Tone } from '../kit/tone';
  import ConfirmDialog from './ConfirmDialog.svelte';
  import type { Entry } from './entry.svelte';
  import { thenMoveOn } from './type-ahead';

  /** In a table the messages stand under the row, so each names its column. */
  const { entry, named = false }: { entry: Entry; named?: boolean } = $props();
  const name = $derived(named ? `${entry.layout.label}: ` : '');
  const draft = $derived(entry.writable && entry.typed !== undefined && !entry.edited && !entry.pending);

  const toneOf = ({ level, confirmed }: Finding): Tone =>
    level === 'hard' ? 'danger' : level === 'soft' && confirmed === null ? 'attention' : 'neutral';

  function settle(work: () => Promise<boolean>) {
    const { control } = entry;
    control?.focus();
    if (control) thenMoveOn(control, work);
  }

  function discard() {
    entry.discard();
    entry.control?.focus();
  }

  async function confirm(finding: Finding) {
    await openDialog(ConfirmDialog, { entry, finding });
    entry.control?.focus();
  }
</script>

<div id="{entry.id}-messages" class="messages">
  {#if entry.refusal}
    {@const { message, options } = entry.refusal}
    <Notice tone={options.length > 0 ? 'attention' : 'danger'}>
      {name}{message}
      {#snippet actions()}
        {#each options as { label, text } (text)}
          <button class="button compact" onclick={() => settle(() => entry.store(text))}>{label}</button>
        {/each}
        <button class="button compact quiet" tabindex="-1" aria-keyshortcuts="Escape" onclick={discard}>Discard</button>
      {/snippet}
    </Notice>
  {:else if draft}
    <Notice tone="attention">
      {name}This was typed, and is not saved yet.
      {#snippet actions()}
        <button class="button compact" onclick={() => settle(() => entry.storeTyped())}>Save it</button>
        <button class="button compact quiet" onclick={discard}>Discard</button>
      {/snippet}
    </Notice>
  {/if}
  {#each entry.warnings as warning (warning)}
    <Notice tone="attention">{name}{warning}</Notice>
  {/each}
  {#each entry.state.findings ?? [] as finding, index (index)}
    <Notice tone={toneOf(finding)}>
      {name}{finding.message}
      <Protocol section={finding.protocol} />
      {#if finding.confirmed !== null}<p><strong>Confirmed:</strong> {finding.confirmed}</p>{/if}
      {#snippet actions()}
        {#if toneOf(finding) === 'attention' && entry.editor.writable}
          <button class="button compact" onclick={() => confirm(finding)}>Confirm…</button>
        {/if}
      {/snippet}
    </Notice>
  {/each}
  {#if entry.state.note && entry.typed === undefined}<p class="small">{name}{entry.state.note}</p>{/if}
</div>

<style>
  .messages {
    display: grid;
    gap: var(--space-1);
  }

  .messages:not(:has(*)) {
    display: none;
  }

  p {
    white-space: normal;
  }
</style>
