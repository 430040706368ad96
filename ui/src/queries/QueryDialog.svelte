<!-- One query: all that has been said, and the next step. -->
<script lang="ts">
  import { call } from '../api/client';
  import { inTurn } from '../api/queue';
  import type { Query, QueryStep, QueryTemplate } from '../api/types';
  import { Action } from '../api/work.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import type { Closes } from '../kit/dialogs';
  import { focused } from '../kit/focus';
  import Form from '../kit/Form.svelte';
  import Problem from '../kit/Problem.svelte';
  import { stamped } from '../kit/stamp';
  import TextField from '../kit/TextField.svelte';
  import Ways from '../kit/Ways.svelte';
  import { openPlace } from '../session/route.svelte';
  import StatusBadge from './StatusBadge.svelte';
  import Wording from './Wording.svelte';

  const { query, inForm = false, close }: { query: Query; inForm?: boolean } & Closes = $props();
  const { id, subject, turn, steps, for_blinded: forBlinded } = $derived(query);
  const STEPS: Record<QueryStep, string> = { answered: 'Answer', closed: 'Close', reopened: 'Reopen', raised: 'Raise' };

  let step = $derived<QueryStep>(steps[0] ?? 'closed');
  let template = $state<QueryTemplate | null>('source');
  let text = $state('');
  const releasing = new Action();
  const ways = $derived(Object.fromEntries(steps.map((it) => [it, STEPS[it]])) as Record<QueryStep, string>);

  const move = () => inTurn(() => call('move_query', { subject, query: id, turn, step, template, text }));
  const release = (message: string, release: boolean) =>
    releasing.run(() => inTurn(() => call('release_query', { subject, message, release })).then(() => close()));

  function open() {
    openPlace(subject, query.place);
    close();
  }
</script>

<Dialog title="Query: {query.label ?? 'the whole form'}" about="{subject} · {query.form}" wide {close}>
  <div class="stack">
    <p class="cluster">
      <StatusBadge status={query.status} />
      {#if query.place.field}<span class="soft">The answer is now</span><strong>{query.value || 'empty'}</strong>{/if}
      {#if query.changed}<span class="badge" data-tone="active">Changed since it was queried</span>{/if}
      {#if !inForm}<button class="link pushed" onclick={open}>Open the form</button>{/if}
    </p>
    <ol>
      {#each query.messages as { id, what, text, stamp, releasable } (id)}
        <li>
          <p class="small">{what} · {stamped(stamp)}</p>
          <p class="words">{text}</p>
          {#if releasable}
            <p class="cluster">
              <button class="button primary" onclick={() => release(id, true)}>Release it</button>
              <button class="button" onclick={() => release(id, false)}>Decline</button>
              <span class="small">Only if these words tell nothing of the treatment.</span>
            </p>
          {/if}
        </li>
      {/each}
    </ol>
    <Problem of={releasing} />
    {#if steps.length > 0}
      <Form submit="{STEPS[step]} the query" onsubmit={() => move().then(() => close())} oncancel={() => close()}>
        {#if steps.length > 1}<Ways label="What next" {ways} bind:value={step} />{/if}
        {#if step === 'reopened'}
          <Wording {forBlinded} bind:template bind:text />
        {:else if step === 'answered'}
          <TextField
            label="Your answer"
            help="If the value is wrong, correct it in the form too. Leave out names and dates."
            bind:value={text}
            {@attach focused}
          />
        {:else if !forBlinded}
          <TextField label="A closing remark, if any" required={false} bind:value={text} {@attach focused} />
        {/if}
      </Form>
    {/if}
  </div>
</Dialog>

<style>
  ol,
  li {
    display: grid;
    gap: var(--space-2);
  }

  li {
    gap: 2px;
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius);
    background: var(--surface-sunken);
  }

  .words {
    overflow-wrap: anywhere;
    white-space: pre-wrap;
  }
</style>
