<!-- What the import will bring, and all that it will not. -->
<script lang="ts">
  import { call } from '../api/client';
  import type { ImportDestination } from '../api/types';
  import { openDialog } from '../kit/dialogs';
  import Heads from '../kit/Heads.svelte';
  import Notice from '../kit/Notice.svelte';
  import PathDialog from '../kit/PathDialog.svelte';
  import Totals from '../kit/Totals.svelte';
  import { plural, said, t } from '../language/t';
  import ReplaceChoice from './ReplaceChoice.svelte';
  import type { Wizard } from './wizard.svelte';

  const { wizard, targets }: { wizard: Wizard; targets: ImportDestination[] } = $props();

  const { counts, period, differences, bad_rows, unmatched, mapping, patients, warning } = $derived(wizard.report);
  const figures: [string, number][] = $derived([
    [t('New readings'), counts.readings],
    [t('New values'), counts.values],
    [t('New subjects'), counts.subjects],
    [t('Already there'), counts.repeated],
    [t('Bad rows'), counts.bad_rows],
  ]);
  const leftOut = $derived([...new Set(mapping.measures.flatMap(({ label, target }) => (target ? [] : label)))]);
  const taken = $derived(targets.filter(({ id }) => mapping.measures.some(({ target }) => target === id)));
  const [only] = $derived(patients.length === 1 ? patients : []);

  const save = () =>
    openDialog(PathDialog, {
      title: t('Save the bad rows'),
      about: t(
        'Mend them in a spreadsheet, and import that. The file is not encrypted, and has whatever names the rows have.',
      ),
      submit: t('Save them'),
      folder: true,
      path: wizard.file.path.replace(/[^/\\]*$/, ''),
      act: async (folder) => {
        const { path } = await call('save_bad_rows', { file: wizard.previewed, folder });
        return [t('It is saved as {path}', { path })];
      },
    });
</script>

<section class="card padded stack" aria-label={t('What will be imported')}>
  <Totals {figures} />
  <dl class="facts">
    {#if only?.subject}<dt>{t('Subject')}</dt>
      <dd>{only.subject} {only.subject_name}</dd>{/if}
    {#if period}<dt>{t('Times')}</dt>
      <dd>{period}</dd>{/if}
    {#if taken.length > 0}<dt>{t('Goes to')}</dt>
      <dd>{taken.map(({ label }) => label).join(', ')}</dd>{/if}
    {#if leftOut.length > 0}<dt>{t('Not imported')}</dt>
      <dd>{leftOut.join(', ')}</dd>{/if}
  </dl>
  {#if counts.values > 0}
    <label class="tick">
      <input
        type="checkbox"
        checked={wizard.file.complete_forms ?? false}
        onchange={({ currentTarget: { checked } }) => wizard.change(() => ({ complete_forms: checked }))}
      />
      {t('Complete each form that then lacks nothing')}
    </label>
  {/if}
</section>
{#if warning}<Notice tone="attention">{said(warning)}</Notice>{/if}
{#if unmatched > 0}
  <Notice tone="attention">
    {plural(
      unmatched,
      '{n} patient has no subject, and will be left out.',
      '{n} patients have no subject, and will be left out.',
    )}
  </Notice>
{/if}
{#if counts.disputed > 0}
  <Notice tone="attention">
    {plural(
      counts.disputed,
      '{n} reading differs from another of the same second. Both are kept, and neither counts until you decide on the chart.',
      '{n} readings differ from another of the same second. Both are kept, and neither counts until you decide on the chart.',
    )}
  </Notice>
{/if}
{#if counts.differences > 0}
  <section class="card">
    <header>
      <h2>{plural(counts.differences, '{n} value differs from its form', '{n} values differ from their forms')}</h2>
      <ReplaceChoice
        replaces={Boolean(wizard.file.replace_because)}
        onchange={(replace_because) => wizard.change(() => ({ replace_because }))}
      />
    </header>
    <table class="table">
      <Heads labels={[t('Row'), t('Subject'), t('Field'), t('In the form'), t('In the file')]} />
      <tbody>
        {#each differences as { row, subject, place, label, held, file }, index (index)}
          <tr>
            <th scope="row" class="figures">{row}</th>
            <td>{subject}</td>
            <td>{label} <span class="small">{place}</span></td>
            <td class:soft={!held}>{held || t('Left empty')}</td>
            <td>{file}</td>
          </tr>
        {/each}
      </tbody>
    </table>
  </section>
{/if}
{#if counts.bad_rows > 0}
  <section class="card">
    <header>
      <h2>{plural(counts.bad_rows, '{n} bad row', '{n} bad rows')}</h2>
      <span class="soft">
        {t('These values will not be imported.')}
        {#if counts.bad_rows > bad_rows.length}{t('The first {n} rows are shown.', { n: bad_rows.length })}{/if}
      </span>
      <button class="button compact pushed" onclick={save}>{t('Save the bad rows')}…</button>
    </header>
    <table class="table">
      <Heads labels={[t('Row'), t('Problem'), t('In the file')]} />
      <tbody>
        {#each bad_rows as { row, problems } (row)}
          {#each problems as { reason, found }, index (index)}
            <tr>
              <th scope="row" class="figures">{row}</th>
              <td>{said(`${reason}.`)}</td>
              <td class="figures">{found}</td>
            </tr>
          {/each}
        {/each}
      </tbody>
    </table>
  </section>
{/if}

<style>
  .facts {
    display: grid;
    grid-template-columns: auto 1fr;
    gap: var(--space-1) var(--space-4);
  }

  .facts dt {
    color: var(--text-soft);
  }
</style>
