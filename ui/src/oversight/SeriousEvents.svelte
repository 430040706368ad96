<!-- The centre's queue of serious events, the one whose clock ends soonest first. -->
<script lang="ts">
  import ShieldCheck from '@lucide/svelte/icons/shield-check';
  import { call } from '../api/client';
  import { inTurn } from '../api/queue';
  import type { EventStage, SeriousEvent } from '../api/types';
  import { every, Loaded } from '../api/work.svelte';
  import Awaited from '../kit/Awaited.svelte';
  import { timeLeft } from '../kit/clock';
  import { openDialog } from '../kit/dialogs';
  import Empty from '../kit/Empty.svelte';
  import Heads from '../kit/Heads.svelte';
  import type { Tone } from '../kit/tone';
  import { leftOrOver } from '../kit/words';
  import { plural, said, t } from '../language/t';
  import { onArrival } from '../session/arrivals.svelte';
  import EventDialog from './EventDialog.svelte';

  const POLL_MS = 6000;
  const loaded = new Loaded(() => inTurn(() => call('list_serious_events')));
  onArrival(() => loaded.reload());
  $effect(() => every(POLL_MS, () => loaded.reload()));

  const STAGES: Record<EventStage, [Tone, string]> = $derived({
    quality: ['active', t('Quality review')],
    judgement: ['attention', t('To be judged')],
    report: ['danger', t('Expedited report due')],
    closed: ['good', t('Reviewed')],
  });

  async function review(event: SeriousEvent) {
    await openDialog(EventDialog, { event });
    await loaded.reload();
  }
</script>

<Awaited {loaded}>
  {#snippet children(events)}
    <section class="card">
      {#if events.length === 0}
        <Empty icon={ShieldCheck} title={t('No serious event has arrived')}>
          {t('Each appears here as soon as its site has synced.')}
        </Empty>
      {:else}
        <header><h2>{t('Serious events')}</h2></header>
        <table class="table">
          <Heads
            labels={[t('Subject'), t('Event'), t('Stage'), t('Expedited report'), t('E-mail')]}
            acts={t('Review')}
          />
          <tbody>
            {#each events as event (event.record.repeat)}
              {@const [tone, stage] = STAGES[event.stage]}
              <tr>
                <th scope="row" class="whole">{event.subject}</th>
                <td>
                  <p>{event.title}</p>
                  <p class="small">
                    {[event.grade && t('Grade {n}', { n: event.grade }), event.grave && t('Fatal or life-threatening')]
                      .filter(Boolean)
                      .join(' · ')}
                  </p>
                </td>
                <td>
                  <span class="badge" data-tone={tone}>{stage}</span>
                  {#if event.changed}<p class="small">{t('Changed since it was reviewed')}</p>{/if}
                </td>
                <td>
                  {#if event.clock}
                    {@const left = timeLeft(event.clock.at)}
                    <p class="figures" class:toned={left < 0} data-tone="danger">
                      {leftOrOver(left)}
                    </p>
                    <p class="small">
                      {#if event.stage === 'report'}{said(event.clock.label)} ·{/if}
                      {said(event.clock.text)}
                    </p>
                  {:else}
                    <span class="soft">{said(event.reviews.at(-1)?.what)}</span>
                  {/if}
                </td>
                <td class="soft">
                  {event.mailed > 0 ? plural(event.mailed, 'Sent to {n} person', 'Sent to {n} people') : t('Not sent')}
                </td>
                <td class="end">
                  <button
                    class="button compact"
                    aria-label="{t('Review…')} {event.subject}, {event.title}"
                    onclick={() => review(event)}
                  >
                    {t('Review…')}
                  </button>
                </td>
              </tr>
            {/each}
          </tbody>
        </table>
      {/if}
    </section>
  {/snippet}
</Awaited>
