<!-- A day's hours as a spreadsheet. The cursor moves at once, and each value is stored behind it. -->
<script lang="ts">
  import CalendarOff from '@lucide/svelte/icons/calendar-off';
  import { queueDrained } from '../api/queue';
  import type { HourlyPanel } from '../api/types';
  import type { Editor, Row, Section } from '../form/editor.svelte';
  import type { Entry } from '../form/entry.svelte';
  import Messages from '../form/Messages.svelte';
  import RowStrike from '../form/RowStrike.svelte';
  import SaveMark from '../form/SaveMark.svelte';
  import { focusStop, moveFrom, tabFrom } from '../form/stops';
  import { holdingKeys } from '../form/type-ahead';
  import { openDialog } from '../kit/dialogs';
  import Empty from '../kit/Empty.svelte';
  import { isComposing } from '../kit/keys';
  import Sentence from '../language/Sentence.svelte';
  import { t } from '../language/t';
  import { moved } from './cursor';
  import HourCell from './HourCell.svelte';
  import PasteDialog from './PasteDialog.svelte';

  const { editor, section, panel }: { editor: Editor; section: Section; panel: HourlyPanel } = $props();

  const columns = $derived(section.layout.fields.filter(({ id }) => id !== panel.time));
  const lines = $derived(
    panel.hours.flatMap((hour, index) => {
      const row = section.rows?.find(({ key }) => key.id === hour.row);
      const cells = row?.entries.filter(({ key }) => key.field !== panel.time) ?? [];
      return row ? [{ hour, index, row, cells, open: !hour.future && !row.struck }] : [];
    }),
  );
  /** The cells that the cursor can reach. */
  const reachable = $derived(lines.filter(({ open }) => open).map(({ cells }) => cells));
  const isBlank = ({ text }: Entry) => text === '';
  const here = $derived(lines.find(({ cells }) => editor.current !== undefined && cells.includes(editor.current)));
  /** The grid is one stop: where the cursor last was, or else the hour after the last that has a value. */
  const stop = $derived.by(() => {
    if (here?.open) return editor.current;
    return (reachable[reachable.findLastIndex((cells) => !cells.every(isBlank)) + 1] ?? reachable.at(-1))?.[0];
  });
  let runBegan: number | undefined;

  /** The foot lies over the rows, and grows with the messages of the hour that the cursor is in. */
  let footHeight = $state(0);
  let table = $state<HTMLElement>();
  /** The least room that the page's own scrolling leaves below a cell. */
  const ROOM_BELOW = 40;

  function keepInSight() {
    const cell = document.activeElement?.closest('td');
    if (!cell || !table?.contains(cell)) return;
    cell.style.scrollMarginBottom = `${Math.max(0, footHeight - ROOM_BELOW)}px`;
    cell.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    cell.style.scrollMarginBottom = '';
  }
  $effect(() => void (footHeight && keepInSight()));

  const isBeyond = (field: string, hour: number) =>
    panel.trends.find((trend) => trend.field === field)?.points[hour]?.beyond ?? false;
  const holdsValues = (row: Row) => row.entries.some(({ state }) => state.text !== '');

  /** To the buttons of the row's messages if it has any, and otherwise to whatever follows the grid. */
  function leave(box: HTMLElement) {
    const button = box.closest('section')?.querySelector<HTMLElement>('.foot .messages button');
    if (button) button.focus();
    else moveFrom(box);
  }

  function press(event: KeyboardEvent, entry: Entry) {
    const box = event.target;
    if (isComposing(event) || event.altKey || event.ctrlKey || event.metaKey || !(box instanceof HTMLInputElement))
      return;
    if (event.key === 'Escape') return entry.typed === undefined ? leave(box) : entry.discard();
    // While a value is being typed, Left and Right move within it until they reach its end.
    const edge = { ArrowLeft: 0, ArrowRight: box.value.length }[event.key];
    const whole = box.selectionStart === 0 && box.selectionEnd === box.value.length;
    if (edge !== undefined && (event.shiftKey || (!whole && box.selectionStart !== edge))) return;
    const row = reachable.findIndex((cells) => cells.includes(entry));
    const from = { row, column: reachable[row]?.indexOf(entry) ?? 0 };
    const to = moved(event, from, { row: reachable.length, column: columns.length }, runBegan);
    if (!to && event.key !== 'Tab') return;
    event.preventDefault();
    runBegan = event.key === 'Tab' && to?.row === row ? (runBegan ?? from.column) : undefined;
    if (entry.edited || (event.key === 'Enter' && entry.typed !== undefined)) void entry.storeTyped();
    if (to) return focusStop(reachable[to.row]?.[to.column]?.control);
    // What lies beyond the grid can depend on the values in it.
    void holdingKeys(queueDrained, () => tabFrom(box, event.shiftKey ? -1 : 1));
  }

  async function paste(event: ClipboardEvent, entry: Entry) {
    const text = event.clipboardData?.getData('text/plain') ?? '';
    if (!editor.writable || !/[\t\r\n]/.test(text.replace(/[\r\n]+$/, ''))) return;
    event.preventDefault();
    await openDialog(PasteDialog, { entry, text });
  }
</script>

<section id="section-{section.layout.id}" class="card hours" aria-label={section.layout.title}>
  {#if lines.length === 0}
    <Empty icon={CalendarOff} title={t('This visit has no date yet')}>{t('Its hours appear once it has one.')}</Empty>
  {:else}
    <!-- Once the form is complete a change asks for its reason, and the next keys must not answer that. -->
    <table
      bind:this={table}
      class="figures"
      onfocusin={() => requestAnimationFrame(keepInSight)}
      data-runs-ahead={editor.state.completed ? undefined : ''}
      onpointerdown={() => (runBegan = undefined)}
    >
      <thead>
        <tr>
          <th scope="col" class="hour">{editor.state.visit}<span class="unit">{panel.day}</span></th>
          {#each columns as { id, label, unit, help } (id)}
            <th scope="col" title={help}>{label} <span class="unit">{unit}</span></th>
          {/each}
          <th scope="col" class="state"><span class="unseen">{t('State')}</span></th>
        </tr>
      </thead>
      <tbody>
        {#each lines as { hour, index, row, cells, open } (hour.row)}
          <tr data-row={row.number} class:here={here?.hour.row === hour.row} class:closed={!open}>
            <th scope="row" class="hour">{hour.label}</th>
            {#each cells as entry (entry.id)}
              <HourCell
                {entry}
                {open}
                hour={hour.label}
                stop={entry === stop}
                beyond={isBeyond(entry.key.field, index)}
                onkeydown={(event) => press(event, entry)}
                onpaste={(event) => paste(event, entry)}
              />
            {/each}
            <td class="state">
              {#if row.struck}
                <RowStrike {editor} {row} noun={t('hour')} name={hour.label} />
              {:else}
                <SaveMark entries={cells} />
              {/if}
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
    <div class="foot" bind:offsetHeight={footHeight}>
      {#if here?.open}
        {#each here.row.entries as entry (entry.id)}<Messages {entry} named />{/each}
      {/if}
      <div class="cluster small">
        {#if here && editor.current?.state.working}
          {editor.current.layout.label} = {editor.current.state.working.join('. ')}
        {:else if editor.writable}
          <Sentence
            text={t('Arrows, Enter and Tab move. {paste} pastes from a spreadsheet. {escape} leaves the grid.')}
            keys={{ paste: 'Ctrl+V', escape: 'Esc' }}
          />
        {/if}
        {#if here?.open && holdsValues(here.row)}
          <span class="pushed"><RowStrike {editor} row={here.row} noun={t('hour')} name={here.hour.label} /></span>
        {/if}
      </div>
    </div>
  {/if}
</section>

<style>
  table {
    width: 100%;
    border-spacing: 0;
    table-layout: fixed;
    font-size: var(--text-sm);
  }

  thead th {
    position: sticky;
    top: var(--stuck, 0);
    z-index: 1;
    padding: 3px var(--space-2);
    background: var(--surface-sunken);
    box-shadow: 0 1px var(--line-strong);
    font-size: var(--text-xs);
    line-height: 1.25;
    text-align: right;
  }

  thead th:first-child {
    border-top-left-radius: var(--radius-lg);
  }

  thead th:last-child {
    border-top-right-radius: var(--radius-lg);
  }

  .unit {
    display: block;
    color: var(--text-faint);
    font-weight: 400;
  }

  table .hour {
    width: 6.25rem;
    padding-left: var(--space-3);
    color: var(--text-soft);
    font-weight: var(--medium);
    text-align: left;
  }

  .state {
    --control-sm: 24px;
    width: 4.75rem;
    padding: 0 0 0 var(--space-2);
  }

  tbody :is(.hour, .state) {
    border-top: 1px solid var(--line);
  }

  td.state {
    border-left: 1px solid var(--line);
  }

  .here {
    background: var(--row-focus);
  }

  .here .hour {
    color: var(--accent);
    font-weight: var(--bold);
  }

  .closed {
    background: var(--canvas);
  }

  .closed .hour {
    color: var(--text-faint);
    font-weight: 400;
  }

  .foot {
    position: sticky;
    bottom: 0;
    display: grid;
    gap: var(--space-1);
    padding: var(--space-1) var(--space-3);
    border-top: 1px solid var(--line-strong);
    border-radius: 0 0 var(--radius-lg) var(--radius-lg);
    background: var(--surface);
  }

  .foot .cluster {
    gap: var(--space-1);
    min-height: var(--control-sm);
  }

  @media (max-height: 32rem) {
    .foot {
      max-height: 28vh;
      overflow: auto;
    }
  }
</style>
