<!-- One piece of work: whose it is, what it is, and how long is left. -->
<script lang="ts">
  import Activity from '@lucide/svelte/icons/activity';
  import CalendarClock from '@lucide/svelte/icons/calendar-clock';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import Flag from '@lucide/svelte/icons/flag';
  import MessageSquareText from '@lucide/svelte/icons/message-square-text';
  import PencilLine from '@lucide/svelte/icons/pencil-line';
  import Signature from '@lucide/svelte/icons/signature';
  import Siren from '@lucide/svelte/icons/siren';
  import Timer from '@lucide/svelte/icons/timer';
  import type { TodayItem } from '../api/types';
  import { timeLeft } from '../kit/clock';
  import Protocol from '../kit/Protocol.svelte';
  import type { Tone } from '../kit/tone';
  import { leftOrOver, span } from '../kit/words';
  import { queried, said, t } from '../language/t';
  import { openSubject, openTarget } from '../session/route.svelte';

  const { item, tone, named }: { item: TodayItem; tone: Tone; named: boolean } = $props();
  const { subject, name, task } = $derived(item);

  const KINDS = $derived({
    running: { icon: Activity, asks: '' },
    deadline: { icon: Timer, asks: '' },
    visit: { icon: CalendarClock, asks: '' },
    unfinished: { icon: PencilLine, asks: '' },
    prompt: { icon: Siren, asks: t('Needs an answer') },
    query: { icon: MessageSquareText, asks: '' },
    signature: { icon: Signature, asks: '' },
    casebook: { icon: Signature, asks: '' },
    deviation: { icon: Flag, asks: t('Needs an explanation') },
  });
  const { icon: Icon, asks } = $derived(KINDS[task.kind]);

  /** A query's last detail is what someone wrote, and a finding's details are values. */
  const details = $derived(
    task.details.map((detail, index) => {
      if (task.kind === 'query' && index === task.details.length - 1) return queried(detail);
      return task.kind === 'prompt' || task.kind === 'deviation' ? detail : said(detail);
    }),
  );
  const clock = $derived.by(() => {
    const { opens, due } = task;
    if (opens && timeLeft(opens.at) > 0) {
      return { words: t('Opens in {span}', { span: span(timeLeft(opens.at)) }), when: said(opens.text), late: false };
    }
    if (!due) return undefined;
    const left = timeLeft(due.at);
    const when = said(task.kind === 'running' ? due.label : due.text);
    return { words: leftOrOver(left), when, late: left < 0 };
  });

  /** Someone who cannot add the form is shown the schedule. */
  const open = () =>
    task.kind === 'casebook' || (task.target.add && !task.own)
      ? openSubject(subject)
      : openTarget(subject, task.target);
</script>

<button class="task" class:named onclick={open}>
  <span class="toned" data-tone={tone}><Icon /></span>
  {#if named}
    <span class="lines"><strong>{subject}</strong><span class="small">{name}</span></span>
  {/if}
  <span class="lines">
    <span class="title">
      {said(task.title)}
      <Protocol section={task.protocol} />
      {#if !task.own}<span class="badge">{t('A colleague’s')}</span>{/if}
    </span>
    <span class="small">{details.join(' · ')}</span>
  </span>
  <span class="lines clock figures">
    {#if clock}
      <strong class:toned={clock.late} data-tone="danger">{clock.words}</strong>
      <span class="small">{clock.when}</span>
    {:else}
      <span class="small">{asks}</span>
    {/if}
  </span>
  <ChevronRight />
</button>

<style>
  .task {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr) auto auto;
    align-items: center;
    gap: var(--space-3);
    width: 100%;
    min-height: 46px;
    padding: 3px var(--space-3) 3px var(--space-4);
    outline-offset: -2px;
  }

  .named {
    grid-template-columns: auto 9.5rem minmax(0, 1fr) auto auto;
  }

  .task:is(:hover, :focus-visible) {
    background: var(--row-focus);
  }

  .task > :global(.lucide) {
    color: var(--text-faint);
  }

  .task > .toned,
  .lines {
    display: grid;
    line-height: 1.35;
  }

  .title {
    font-weight: var(--medium);
  }

  .badge {
    padding-block: 0;
  }

  .clock {
    text-align: right;
    white-space: nowrap;
  }
</style>
