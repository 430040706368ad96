<!-- The time left to a deadline that the engine set, ticking. -->
<script lang="ts">
  import AlarmClock from '@lucide/svelte/icons/alarm-clock';
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import Timer from '@lucide/svelte/icons/timer';
  import type { Snippet } from 'svelte';
  import type { Deadline } from '../api/types';
  import { said, t } from '../language/t';
  import { timeLeft } from './clock';
  import Protocol from './Protocol.svelte';
  import type { Tone } from './tone';
  import { leftOrOver } from './words';

  interface Props {
    deadline: Deadline;
    /** The tone once the time has passed. */
    late?: Tone;
    children?: Snippet;
  }
  const { deadline, late = 'danger', children }: Props = $props();

  const left = $derived(timeLeft(deadline.at));
  const [tone, Icon, words] = $derived.by(() => {
    if (deadline.met) return ['good', CircleCheck, t('Done')] as const;
    if (left < 0) return [late, AlarmClock, leftOrOver(left)] as const;
    return ['neutral', Timer, leftOrOver(left)] as const;
  });
</script>

<div class="countdown" data-tone={tone}>
  <Icon />
  <div class="words">
    <p>{said(deadline.label)}</p>
    <p class="left figures" role="timer">{words}</p>
    <p class="small">{said(deadline.text)}{deadline.protocol ? ' ·' : ''} <Protocol section={deadline.protocol} /></p>
  </div>
  {@render children?.()}
</div>

<style>
  .countdown {
    display: flex;
    align-items: flex-start;
    gap: var(--space-2);
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius);
    background: var(--tint);
    font-size: var(--text-sm);
  }

  .countdown > :global(.lucide) {
    margin-top: 1px;
    color: var(--ink);
  }

  .words {
    flex: 1;
  }

  .left {
    font-size: var(--text-lg);
    font-weight: var(--bold);
  }

  .countdown:not([data-tone='neutral']) .left {
    color: var(--ink);
  }
</style>
