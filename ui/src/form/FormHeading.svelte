<!-- A form's title and standing, and what can be done to a repeat as a whole. -->
<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import Eye from '@lucide/svelte/icons/eye';
  import Strikethrough from '@lucide/svelte/icons/strikethrough';
  import Notice from '../kit/Notice.svelte';
  import { currentRoute, openForm } from '../session/route.svelte';
  import StatusBadge from '../subjects/StatusBadge.svelte';
  import type { Editor } from './editor.svelte';

  const { editor }: { editor: Editor } = $props();
  const { state: form, layout } = $derived(editor);
  const route = currentRoute();
  const from = route?.screen === 'form' ? route.from : undefined;
</script>

<div class="heading">
  <div class="cluster">
    <h1 tabindex="-1">{form.title}</h1>
    <span class="soft">{[form.visit, layout.number].filter(Boolean).join(' · ')}</span>
    <StatusBadge status={form.status} />
    {#if !editor.writable && !editor.restorable}<span class="badge"><Eye />Read only</span>{/if}
    {#if from}
      <button class="button compact pushed" onclick={() => openForm(editor.subject.number, from.record)}>
        <ArrowLeft />Back to {from.title}
      </button>
    {:else if editor.writable && form.record.repeat}
      <button class="button quiet compact pushed" onclick={() => editor.setStruck(form.title, true)}>
        <Strikethrough />Strike out
      </button>
    {/if}
  </div>
  {#if layout.help}<p class="soft">{layout.help}</p>{/if}
</div>

{#if form.status === 'struck'}
  <Notice tone="attention">
    This was struck out. It counts for nothing, and stays in the audit trail.
    {#snippet actions()}
      {#if editor.restorable}
        <button class="button compact" onclick={() => editor.setStruck(form.title, false)}>Restore</button>
      {/if}
    {/snippet}
  </Notice>
{:else if !form.expected && editor.writable}
  <Notice>The schedule does not call for this form for this subject. If it happened, record it all the same.</Notice>
{/if}

<style>
  .heading {
    display: grid;
    gap: 2px;
  }

  p {
    font-size: var(--text-sm);
  }
</style>
