<!-- One subject: the banner, what to do next, and the schedule. -->
<script lang="ts">
  import ArrowRight from '@lucide/svelte/icons/arrow-right';
  import NotebookPen from '@lucide/svelte/icons/notebook-pen';
  import { call } from '../api/client';
  import { inTurn } from '../api/queue';
  import { Action, Loaded } from '../api/work.svelte';
  import Awaited from '../kit/Awaited.svelte';
  import Problem from '../kit/Problem.svelte';
  import { openForm } from '../session/route.svelte';
  import Banner from './Banner.svelte';
  import ScheduleGrid from './ScheduleGrid.svelte';
  import { LOOKS } from './status';

  const { subject }: { subject: string } = $props();
  const opened = new Loaded(() => inTurn(() => call('open_subject', { subject })));
  const adding = new Action();

  const add = (form: string, visit: string) =>
    adding.run(async () => openForm(subject, await inTurn(() => call('add_repeat', { subject, form, visit }))));
</script>

<Awaited loaded={opened}>
  {#snippet children(page)}
    {@const { next } = page.subject.summary}
    <Banner subject={page.subject} />
    <div class="page">
      <header>
        <h1>Schedule</h1>
        <div class="cluster pushed">
          {#each page.grid.logs as { record, title } (record)}
            <button class="button" onclick={() => openForm(subject, record)}><NotebookPen />{title}</button>
          {/each}
          {#if next}
            <button class="button primary" onclick={() => openForm(subject, next.record)}>
              Next: {next.title} · {next.visit}<ArrowRight />
            </button>
          {/if}
        </div>
      </header>
      <Problem of={adding} />
      <div class="card scrolling"><ScheduleGrid {subject} grid={page.grid} onadd={add} /></div>
      <ul class="cluster legend small" aria-label="What the marks mean">
        {#each Object.values(LOOKS).filter((look) => look !== LOOKS.struck) as { label, tone, icon: Icon } (label)}
          <li><span class="toned" data-tone={tone}><Icon /></span>{label}</li>
        {/each}
      </ul>
    </div>
  {/snippet}
</Awaited>

<style>
  .page {
    gap: var(--space-3);
    padding-block: var(--space-3);
  }

  .legend {
    column-gap: var(--space-4);
  }

  .legend li,
  .toned {
    display: flex;
    align-items: center;
    gap: 6px;
  }
</style>
