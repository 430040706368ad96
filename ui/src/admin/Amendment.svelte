<!-- What a version of the study changes and which answers that touches, and publishing or activating it. -->
<script lang="ts">
  import { call } from '../api/client';
  import type { ReviewVersion, VersionReview } from '../api/types';
  import Form from '../kit/Form.svelte';
  import Heads from '../kit/Heads.svelte';
  import Notice from '../kit/Notice.svelte';
  import TextField from '../kit/TextField.svelte';
  import { toast } from '../kit/toasts.svelte';
  import { plural, said, t } from '../language/t';
  import { device } from '../session/device.svelte';

  interface Props {
    review: VersionReview;
    folder: ReviewVersion['folder'];
    onclose: () => void;
  }
  const { review, folder, onclose }: Props = $props();
  const { id, from, version, changes, faults } = $derived(review);
  const LISTED = 6;
  const publishes = device.may('publish_version');
  let words = $state('');

  async function takeUp() {
    if (publishes) await call('publish_version', { id, folder: folder ?? '', note: words });
    else await call('activate_version', { id, folder, approval: words });
    toast(
      'good',
      publishes
        ? t('Version {version} is published.', { version })
        : t('Version {version} is in force at this site.', { version }),
    );
    onclose();
  }
</script>

<div class="columns">
  <section class="card">
    <header>
      <h2>
        {plural(
          changes.length,
          'From version {from} to version {version}: {n} change',
          'From version {from} to version {version}: {n} changes',
          { from, version },
        )}
      </h2>
    </header>
    <table class="table fine topped">
      <Heads labels={[t('Where'), t('What changes'), t('Answers already given')]} />
      <tbody>
        {#each changes as { place, what, touches }, index (index)}
          <tr>
            <th scope="row">{place}</th>
            <td class="what">{said(what)}</td>
            <td>
              {#if touches?.answers}
                <strong>{plural(touches.answers, '{n} answer', '{n} answers')}</strong>
                <p class="small">
                  {touches.subjects.slice(0, LISTED).join(', ')}
                  {touches.subjects.length > LISTED ? t('and {n} more', { n: touches.subjects.length - LISTED }) : ''}
                </p>
              {:else}
                <span class="soft">{touches ? t('None') : '–'}</span>
              {/if}
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  </section>
  <section class="card padded stack">
    {#if faults.length > 0}
      <h2>{t('It cannot be used')}</h2>
      {#each faults as fault (fault)}<Notice tone="danger">{fault}</Notice>{/each}
    {:else}
      <h2>{t('What stays as it is')}</h2>
      <p class="soft">
        {t(
          'No answer is changed. A completed form keeps the questions and results of its own version, and an answer is judged by the checks of the day that it was given.',
        )}
      </p>
    {/if}
    {#if faults.length === 0 && (publishes || device.may('activate_version'))}
      <Form
        submit={publishes ? t('Publish version {version}', { version }) : t('Activate version {version}', { version })}
        onsubmit={takeUp}
        oncancel={onclose}
      >
        <TextField
          label={publishes ? t('A note for the sites') : t('This site’s approval')}
          help={publishes
            ? t('It cannot be withdrawn.')
            : t(
                'Who approved it, when, and its reference. The centre reads this, so say nothing of a patient. It cannot be undone.',
              )}
          bind:value={words}
        />
      </Form>
    {:else}
      <p><button class="button" onclick={onclose}>{t('Back')}</button></p>
    {/if}
  </section>
</div>

<style>
  .what {
    overflow-wrap: anywhere;
  }
</style>
