<!-- One form at one visit. A form that repeats lists its repeats, and adds one. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import { DropdownMenu } from 'bits-ui';
  import type { GridCell, VisitColumn } from '../api/types';
  import { openForm } from '../session/route.svelte';
  import { cellLook } from './status';
  import StatusBadge from './StatusBadge.svelte';

  interface Props {
    subject: string;
    title: string;
    visit: VisitColumn;
    cell: GridCell;
    onadd: () => void;
  }
  const { subject, title, visit, cell, onadd }: Props = $props();

  const { label, tone, icon: Icon } = $derived(cellLook(cell));
  const count = $derived(cell.records.filter(({ status }) => status !== 'struck').length);
  const name = $derived(`${title}, ${visit.title}: ${label}`);
  const only = $derived(cell.records[0]);
</script>

{#if cell.repeats}
  <DropdownMenu.Root>
    <DropdownMenu.Trigger>
      {#snippet child({ props })}
        <button {...props} class="cell" data-tone={tone} title={name} aria-label="{name}, {count} recorded">
          <Icon />{#if count > 0}{count}{:else if cell.writable && cell.need !== 'not_expected'}<Plus
              class="more"
            />{/if}
        </button>
      {/snippet}
    </DropdownMenu.Trigger>
    <DropdownMenu.Portal to="main">
      <DropdownMenu.Content class="menu" aria-label={name} sideOffset={2} collisionPadding={8} preventScroll={false}>
        <p class="menu-heading eyebrow">{title} · {visit.title}</p>
        {#each cell.records as { record, title, status } (record.repeat)}
          <DropdownMenu.Item class="menu-item" onSelect={() => openForm(subject, record)}>
            {title}<span class="pushed"><StatusBadge {status} /></span>
          </DropdownMenu.Item>
        {/each}
        {#if cell.writable}
          <DropdownMenu.Item class="menu-item" onSelect={onadd}><Plus />Add {cell.repeats}</DropdownMenu.Item>
        {:else if cell.records.length === 0}
          <DropdownMenu.Item class="menu-item soft">None recorded</DropdownMenu.Item>
        {/if}
      </DropdownMenu.Content>
    </DropdownMenu.Portal>
  </DropdownMenu.Root>
{:else if only}
  <button class="cell" data-tone={tone} title={name} aria-label={name} onclick={() => openForm(subject, only.record)}>
    <Icon />
  </button>
{/if}

<style>
  .cell {
    display: flex;
    align-items: center;
    justify-content: center;
    gap: var(--space-1);
    width: 100%;
    max-width: 7rem;
    height: 26px;
    margin: auto;
    border-radius: var(--radius);
    outline-offset: -1px;
    color: var(--ink);
    font-size: var(--text-sm);
    font-weight: var(--bold);
  }

  .cell:not([data-tone='neutral']),
  .cell:hover {
    background: var(--tint);
  }

  .cell:hover {
    box-shadow: inset 0 0 0 1px var(--ink);
  }

  .cell :global(.more) {
    width: 12px;
    height: 12px;
  }
</style>
