<!-- A screen's main result, announced when it changes. -->
<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type { Tone } from './tone';

  interface Props {
    tone: Tone;
    icon: LucideIcon;
    title: string;
    detail: string;
  }
  const { tone, icon: Icon, title, detail }: Props = $props();
</script>

<div class="headline" data-tone={tone} role="status">
  <Icon />
  <div>
    <h2>{title}</h2>
    <p>{detail}</p>
  </div>
</div>

<style>
  .headline {
    display: flex;
    align-items: center;
    gap: var(--space-3);
    padding: var(--space-3);
    border-radius: var(--radius-lg);
    background: var(--tint);
  }

  .headline > :global(.lucide) {
    width: 28px;
    height: 28px;
    color: var(--ink);
  }

  h2 {
    color: var(--ink);
    font-size: var(--text-xl);
    line-height: 1.25;
  }
</style>
