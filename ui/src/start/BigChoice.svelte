<!-- One of a few ways to go on, with a line on what it leads to. -->
<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import type { Tone } from '../kit/tone';

  interface Props {
    icon: LucideIcon;
    tone: Tone;
    title: string;
    about: string;
    onclick: () => void;
  }
  const { icon: Icon, tone, title, about, onclick }: Props = $props();
</script>

<button data-tone={tone} {onclick}>
  <span class="picture"><Icon /></span>
  <span class="words"><strong>{title}</strong> <span class="soft">{about}</span></span>
  <ChevronRight class="soft" />
</button>

<style>
  button {
    display: flex;
    align-items: center;
    gap: var(--space-3);
    padding: var(--space-3);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius-lg);
  }

  button:hover {
    border-color: var(--ink);
    background: var(--row-focus);
  }

  .picture {
    display: flex;
    padding: 10px;
    border-radius: var(--radius);
    background: var(--tint);
    color: var(--ink);
  }

  .picture :global(.lucide) {
    width: 20px;
    height: 20px;
  }

  .words {
    display: grid;
    flex: 1;
  }

  .words .soft {
    font-size: var(--text-sm);
  }
</style>
