<!-- A dive as it runs: the phases, the next reading, the pressure profile and the oxygen dose. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import type { DivePanel } from '../api/types';
  import type { Editor } from '../form/editor.svelte';
  import type { Entry } from '../form/entry.svelte';
  import { moveFrom } from '../form/stops';
  import { holdingKeys } from '../form/type-ahead';
  import Countdown from '../kit/Countdown.svelte';
  import PhaseButton from './PhaseButton.svelte';
  import PressureChart from './PressureChart.svelte';

  const { editor, panel }: { editor: Editor; panel: DivePanel } = $props();

  const otu = (dose: number | null) => (dose === null ? '–' : `${Math.round(dose).toLocaleString('en')} OTU`);

  function takeReading() {
    let time: Entry | undefined;
    void holdingKeys(
      async () => {
        const row = await editor.addRow(panel.reading_group);
        time = row && editor.entry(panel.reading_time, row.key);
        return time?.store('now') ?? false;
      },
      () => {
        time?.reveal();
        if (time?.control) moveFrom(time.control);
      },
    );
  }
</script>

<div class="dose">
  <div>
    <h2 class="eyebrow">{panel.running ? 'Oxygen dose so far' : 'Oxygen dose'}</h2>
    <p class="amount figures">{otu(panel.dose)}</p>
  </div>
  <dl class="pairs figures">
    <dt>Planned</dt>
    <dd>{otu(panel.planned_dose)}</dd>
    <dt>All treatments</dt>
    <dd>{otu(panel.total_dose)}</dd>
  </dl>
</div>

<div class="phases" role="group" aria-label="Phases">
  {#each panel.phases as phase (phase.field)}
    {@const entry = editor.entry(phase.field)}
    {#if entry}<PhaseButton {phase} {entry} />{/if}
  {:else}
    <p class="soft">The buttons for each phase appear once the form says which treatment is given.</p>
  {/each}
</div>

{#if panel.current}<Countdown deadline={panel.current} late="attention" />{/if}
{#if panel.next_reading}
  <Countdown deadline={panel.next_reading} late="attention">
    {#if editor.writable}<button class="button large" onclick={takeReading}><Plus />Reading now</button>{/if}
  </Countdown>
{/if}

{#if panel.planned.length + panel.actual.length > 0}<PressureChart {panel} />{/if}

<style>
  .dose {
    display: flex;
    align-items: center;
    justify-content: space-between;
  }

  .amount {
    font-size: var(--text-2xl);
    font-weight: var(--bold);
    letter-spacing: -0.02em;
    line-height: 1.15;
  }

  .pairs {
    gap: 2px var(--space-3);
    font-size: var(--text-xs);
  }

  .phases {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 6px;
  }

  .phases p {
    grid-column: 1 / -1;
  }

  .large {
    align-self: center;
    padding: 0 var(--space-3);
  }
</style>
