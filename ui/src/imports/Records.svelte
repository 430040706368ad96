<!-- The dry run of importing another system's records, and then the import. -->
<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import { untrack } from 'svelte';
  import { call } from '../api/client';
  import type { ImportRecords, MissingReason, RecordsReport } from '../api/types';
  import { Action } from '../api/work.svelte';
  import Notice from '../kit/Notice.svelte';
  import Pick from '../kit/Pick.svelte';
  import Problem from '../kit/Problem.svelte';
  import TextField from '../kit/TextField.svelte';
  import Totals from '../kit/Totals.svelte';
  import { capitalised, figure } from '../kit/words';
  import WorkProgress from '../kit/WorkProgress.svelte';
  import { said, t } from '../language/t';
  import RecordProblems from './RecordProblems.svelte';
  import ReplaceChoice from './ReplaceChoice.svelte';

  interface Props {
    path: string;
    first: RecordsReport;
    onend: (done?: RecordsReport) => void;
  }
  const { path, first, onend }: Props = $props();

  const REASONS: MissingReason[] = ['unknown', 'not_done', 'not_applicable', 'refused'];
  let report = $state.raw(untrack(() => first));
  /** What the report that is shown was made with. */
  let request = $state.raw<ImportRecords>({ path: untrack(() => path) });
  const codes = $state(REASONS.map((reason) => ({ reason, typed: '' })));
  const missing = $derived(
    Object.fromEntries(
      codes.flatMap(({ reason, typed }) =>
        typed.split(/[\s,]+/).flatMap((code) => (code ? [[code, reason] as const] : [])),
      ),
    ),
  );
  const isCurrent = $derived(JSON.stringify(missing) === JSON.stringify(request.missing ?? {}));
  const work = new Action();
  const alike = $derived(report.calculated - report.miscalculated.count);

  const change = (changed: Partial<ImportRecords>) =>
    work.run(async () => {
      const next = { ...request, missing, ...changed };
      [report, request] = [await call('preview_records', next), next];
    });

  const store = () => work.run(async () => onend(await call('import_records', { ...request, sha256: report.sha256 })));
</script>

<div class="page">
  <header>
    <button class="button" onclick={() => onend()}><ArrowLeft />{t('Imports')}</button>
    <h1>{report.name}</h1>
    <span class="soft pushed">{t('Nothing is stored until you say so.')}</span>
    {#if isCurrent}
      <button class="button primary" disabled={work.busy || report.values + report.subjects === 0} onclick={store}>
        {t('Import the records')}
      </button>
    {:else}
      <button class="button primary" disabled={work.busy} onclick={() => change({})}>{t('Read the file again')}</button>
    {/if}
  </header>
  <Problem of={work} />
  {#if work.busy}<WorkProgress />{/if}
  <section class="card padded stack" aria-label={t('What will be imported')}>
    <Totals
      figures={[
        [t('Records'), report.records],
        [t('New subjects'), report.subjects],
        [t('New values'), report.values],
        [t('Already there'), report.repeated],
        [t('Not imported'), report.refused.count],
      ]}
    />
    {#if report.groups.length > 1}
      <div class="side-by-side">
        <Pick
          label={t('Whose records')}
          value={request.group ?? ''}
          options={[
            ['', t('Every group or site in the file')],
            ...report.groups.map((it): [string, string] => [it, it]),
          ]}
          onpick={(group) => change({ group })}
        />
      </div>
    {/if}
    <details>
      <summary>{t('The project’s own codes for a missing value')}</summary>
      <div class="codes">
        {#each codes as code (code.reason)}
          <TextField
            label={said(capitalised(code.reason.replace('_', ' ')))}
            required={false}
            bind:value={code.typed}
          />
        {/each}
      </div>
    </details>
  </section>
  {#if report.calculated > 0}
    <Notice tone={alike === report.calculated ? 'good' : 'attention'}>
      {t('Calculated values that equal the file’s: {alike} of {all}.', {
        alike: figure(alike),
        all: figure(report.calculated),
      })}
    </Notice>
  {/if}
  {#if report.unknown.length > 0}
    <Notice tone="attention">
      {t('The study has no field for these: {names}', { names: report.unknown.join(', ') })}
    </Notice>
  {/if}
  {#each report.notes as note (note)}<Notice><span lang="en">{note}</span></Notice>{/each}
  <RecordProblems title={t('Different from the forms')} of={report.differences}>
    <ReplaceChoice
      replaces={Boolean(request.replace_because)}
      onchange={(replace_because) => change({ replace_because })}
    />
  </RecordProblems>
  <RecordProblems title={t('Not imported')} of={report.refused} />
  <RecordProblems title={t('Calculated differently')} of={report.miscalculated} />
  <RecordProblems title={t('Imported, and hidden by branching')} of={report.hidden} />
</div>

<style>
  summary {
    color: var(--text-soft);
  }

  .codes {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(8rem, 12rem));
    gap: var(--space-3);
    margin-top: var(--space-3);
  }
</style>
