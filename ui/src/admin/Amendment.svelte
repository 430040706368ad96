<!-- What a version of the study changes and which answers that touches, and publishing or activating it. -->
<script lang="ts">
  import { call } from '../api/client';
  import type { ReviewVersion, VersionReview } from '../api/types';
  import Form from '../kit/Form.svelte';
  import Notice from '../kit/Notice.svelte';
  import TextField from '../kit/TextField.svelte';
  import { toast } from '../kit/toasts.svelte';
  import { counted } from '../kit/words';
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
    toast('good', `Version ${version} is ${publishes ? 'published' : 'in force at this site'}.`);
    onclose();
  }
</script>

<div class="columns">
  <section class="card">
    <header><h2>From version {from} to version {version}: {counted(changes.length, 'change')}</h2></header>
    <table class="table">
      <thead>
        <tr><th scope="col">Where</th><th scope="col">What changes</th><th scope="col">Answers already given</th></tr>
      </thead>
      <tbody>
        {#each changes as { place, what, touches }, index (index)}
          <tr>
            <th scope="row">{place}</th>
            <td class="what">{what}</td>
            <td>
              {#if touches?.answers}
                <strong>{counted(touches.answers, 'answer')}</strong>
                <p class="small">
                  {touches.subjects.slice(0, LISTED).join(', ')}
                  {touches.subjects.length > LISTED ? `and ${touches.subjects.length - LISTED} more` : ''}
                </p>
              {:else}
                <span class="soft">{touches ? 'None' : '–'}</span>
              {/if}
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  </section>
  <section class="card padded stack">
    {#if faults.length > 0}
      <h2>It cannot be used</h2>
      {#each faults as fault (fault)}<Notice tone="danger">{fault}</Notice>{/each}
    {:else}
      <h2>What stays as it is</h2>
      <p class="soft">
        No answer is changed. A completed form keeps the questions and results of its own version, and an answer is
        judged by the checks of the day that it was given.
      </p>
    {/if}
    {#if faults.length === 0 && (publishes || device.may('activate_version'))}
      <Form submit="{publishes ? 'Publish' : 'Activate'} version {version}" onsubmit={takeUp} oncancel={onclose}>
        <TextField
          label={publishes ? 'A note for the sites' : 'This site’s approval'}
          help={publishes
            ? 'It cannot be withdrawn.'
            : 'Who approved it, when, and its reference. This cannot be undone.'}
          bind:value={words}
        />
      </Form>
    {:else}
      <p><button class="button" onclick={onclose}>Back</button></p>
    {/if}
  </section>
</div>

<style>
  tbody {
    font-size: var(--text-sm);
    vertical-align: top;
  }

  .what {
    overflow-wrap: anywhere;
  }
</style>
