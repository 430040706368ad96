<!-- What a screen shows when it has nothing to list: why, and what to do next. -->
<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type { Snippet } from 'svelte';

  interface Props {
    icon: LucideIcon;
    title: string;
    children: Snippet;
  }
  const { icon: Icon, title, children }: Props = $props();
</script>

<div class="empty">
  <span class="picture"><Icon /></span>
  <h2>{title}</h2>
  <div class="stack soft">{@render children()}</div>
</div>

<style>
  .empty {
    display: grid;
    justify-items: center;
    gap: var(--space-2);
    padding: 56px var(--space-5);
    text-align: center;
  }

  .picture {
    display: flex;
    margin-bottom: var(--space-1);
    padding: var(--space-3);
    border-radius: 50%;
    background: var(--surface-hover);
    color: var(--text-soft);
  }

  .picture :global(.lucide) {
    width: 24px;
    height: 24px;
  }

  .stack {
    align-items: center;
    max-width: 28rem;
  }
</style>
