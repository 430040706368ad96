<!-- The protocol's schedule for one subject: forms by visits. Arrow keys move between its cells. -->
<script lang="ts">
  import type { Grid } from '../api/types';
  import ScheduleCell from './ScheduleCell.svelte';

  interface Props {
    subject: string;
    grid: Grid;
    onadd: (form: string, visit: string) => void;
  }
  const { subject, grid, onadd }: Props = $props();

  const ARROWS: Partial<Record<string, [number, number]>> = {
    ArrowUp: [-1, 0],
    ArrowDown: [1, 0],
    ArrowLeft: [0, -1],
    ArrowRight: [0, 1],
  };

  function move(event: KeyboardEvent & { currentTarget: HTMLTableSectionElement }) {
    const arrow = ARROWS[event.key];
    const from = event.target instanceof Element ? event.target.closest('td') : null;
    if (!arrow || !from) return;
    // Without this, Down on a cell of repeats would open its menu.
    event.stopPropagation();
    event.preventDefault();
    const { rows } = event.currentTarget;
    const row = from.closest('tr')?.sectionRowIndex ?? 0;
    for (let step = 1; ; step += 1) {
      const cell = rows[row + arrow[0] * step]?.cells[from.cellIndex + arrow[1] * step];
      const button = cell?.querySelector('button');
      if (button || !cell) return button?.focus();
    }
  }
</script>

<table class="table">
  <thead>
    <tr>
      <th scope="col" class="forms">Form</th>
      {#each grid.visits as { id, title, due, window, timing } (id)}
        <th scope="col" class="visit" class:open={timing === 'open'}>
          {#if timing === 'open'}<span class="now">Open now</span>{/if}
          <strong>{title}</strong>
          {#if due}<span>{due}</span>{/if}
          {#if window && window !== due}<span>{window}</span>{/if}
        </th>
      {/each}
    </tr>
  </thead>
  <tbody onkeydowncapture={move}>
    {#each grid.rows as { title, number, cells }, index (index)}
      <tr>
        <th scope="row">{title} <span class="small">{number}</span></th>
        {#each grid.visits as visit, column (visit.id)}
          {@const cell = cells[column]}
          <td class:open={visit.timing === 'open'}>
            {#if cell}<ScheduleCell {subject} {title} {visit} {cell} onadd={() => onadd(cell.form, visit.id)} />{/if}
          </td>
        {/each}
      </tr>
    {/each}
  </tbody>
</table>

<style>
  .table {
    min-width: 60rem;
    table-layout: fixed;
  }

  .forms {
    width: 17rem;
    vertical-align: bottom;
  }

  .table .visit {
    padding: 6px 2px;
    border-left: 1px solid var(--line);
    line-height: 1.3;
    text-align: center;
    vertical-align: top;
  }

  .visit > * {
    display: block;
  }

  .visit strong {
    color: var(--text);
  }

  .visit span {
    font-size: 0.6875rem;
    font-weight: 400;
  }

  .table .visit.open {
    background: var(--accent-tint);
    box-shadow: inset 0 2px var(--accent);
  }

  .visit .now {
    color: var(--accent);
    font-weight: var(--bold);
  }

  .table tbody th {
    padding-block: 2px;
    font-size: var(--text-sm);
  }

  .table td {
    padding: 3px 5px;
    border-left: 1px solid var(--line);
  }

  td.open,
  tbody tr:is(:hover, :focus-within) {
    background: var(--row-focus);
  }
</style>
