<!-- The PDFs that belong to no one form, and the site's archive. -->
<script lang="ts">
  import { call } from '../api/client';
  import { openDialog } from '../kit/dialogs';
  import { unremembered } from '../kit/private';
  import TextField from '../kit/TextField.svelte';
  import WorkProgress from '../kit/WorkProgress.svelte';
  import { device } from '../session/device.svelte';
  import SubjectChoice from '../subjects/SubjectChoice.svelte';
  import { checkArchive } from './archive';
  import { printSubject } from './print';
  import SaveDialog from './SaveDialog.svelte';

  let subject = $state('');
  let day = $state('today');
  let note = $state('');
  let archiving = $state(false);

  const OF_THE_STUDY = [
    { what: 'blank', title: 'Blank forms', about: 'To write on when no computer is to be had.' },
    { what: 'annotated', title: 'Annotated forms', about: 'With each variable’s name, codes and branching.' },
  ] as const;
  const REPORT = {
    title: 'Monitoring visit report',
    about: 'Filled from what you verified, queried and locked on the day.',
  };
  const ARCHIVE = {
    title: 'The site’s archive',
    about: 'Casebooks, data as CSV, study versions and the signed ledger, with a manifest.',
  };

  const report = () =>
    openDialog(SaveDialog, {
      ...REPORT,
      more: findings,
      act: ({ folder }) => call('print', { what: 'visit_report', day, note, folder }),
    });

  const archive = () =>
    openDialog(SaveDialog, {
      ...ARCHIVE,
      identifiable: true,
      more: progress,
      act: async (where) => {
        archiving = true;
        const { path, fingerprint, lacking } = await call('make_archive', where).finally(() => (archiving = false));
        return { path, note: `${lacking ?? ''} Note its fingerprint, and keep that apart from it: ${fingerprint}.` };
      },
    });
</script>

{#snippet findings()}
  <TextField label="Day of the visit" bind:value={day} />
  <div class="labelled">
    <label for="findings">Your own findings</label>
    <textarea id="findings" class="input" rows="5" {...unremembered} bind:value={note}></textarea>
  </div>
{/snippet}

{#snippet progress()}{#if archiving}<WorkProgress />{/if}{/snippet}

{#snippet heading({ title, about }: { title: string; about: string })}
  <div>
    <h2>{title}</h2>
    <p class="soft">{about}</p>
  </div>
{/snippet}

<ul class="card">
  {#if device.may('verification_queue')}
    <li>{@render heading(REPORT)}<button class="button" onclick={report}>Make the report…</button></li>
  {/if}
  <li>
    {@render heading({
      title: 'A subject’s casebook',
      about: 'For a serious-event report or a treatment’s log, open that form and choose This form.',
    })}
    <SubjectChoice none="Choose a subject…" bind:value={subject} />
    <button class="button" disabled={!subject} onclick={() => printSubject(subject)}>Make the casebook…</button>
  </li>
  {#each OF_THE_STUDY as { what, title, about } (what)}
    <li>
      {@render heading({ title, about })}
      <button
        class="button"
        onclick={() => openDialog(SaveDialog, { title, about, act: ({ folder }) => call('print', { what, folder }) })}
      >
        Make the {title.toLowerCase()}…
      </button>
    </li>
  {/each}
  <li>
    {@render heading(ARCHIVE)}
    <button class="button" onclick={checkArchive}>Check an archive…</button>
    {#if device.may('make_archive')}<button class="button" onclick={archive}>Make the archive…</button>{/if}
  </li>
</ul>

<style>
  ul {
    max-width: 62rem;
  }

  li {
    display: flex;
    flex-wrap: wrap;
    align-items: end;
    gap: var(--space-2);
    padding: var(--space-3) var(--space-4);
  }

  li + li {
    border-top: 1px solid var(--line);
  }

  li > :first-child {
    flex: 1 1 20rem;
  }
</style>
