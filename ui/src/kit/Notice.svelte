<!-- A message with a tone. Its icon says the same as its colour. -->
<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import Info from '@lucide/svelte/icons/info';
  import OctagonAlert from '@lucide/svelte/icons/octagon-alert';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Snippet } from 'svelte';
  import type { Tone } from './tone';

  interface Props {
    tone?: Tone;
    children: Snippet;
    actions?: Snippet;
  }
  const { tone = 'neutral', children, actions }: Props = $props();

  const icons: Partial<Record<Tone, typeof Info>> = {
    good: CircleCheck,
    attention: TriangleAlert,
    danger: OctagonAlert,
  };
  const Icon = $derived(icons[tone] ?? Info);
</script>

<div class="notice" data-tone={tone} role={tone === 'danger' ? 'alert' : 'status'}>
  <Icon />
  <div class="words">{@render children()}</div>
  {#if actions}<div class="cluster">{@render actions()}</div>{/if}
</div>

<style>
  .notice {
    display: flex;
    flex-wrap: wrap;
    align-items: flex-start;
    gap: 0 var(--space-2);
    padding: var(--space-1) 10px;
    border-radius: var(--radius);
    background: var(--tint);
    font-size: var(--text-sm);
  }

  .notice > :global(.lucide) {
    margin-top: 5px;
    color: var(--ink);
  }

  .words {
    flex: 1 1 12rem;
    min-width: 0;
    padding: 3.5px 0;
    overflow-wrap: anywhere;
  }
</style>
