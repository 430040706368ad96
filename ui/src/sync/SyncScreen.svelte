<!-- What is waiting, when it last went, what failed and what to do, and exactly what will leave the site. -->
<script lang="ts">
  import LoaderCircle from '@lucide/svelte/icons/loader-circle';
  import Send from '@lucide/svelte/icons/send';
  import { call } from '../api/client';
  import type { SyncStatus } from '../api/types';
  import { Action, type Loaded } from '../api/work.svelte';
  import Awaited from '../kit/Awaited.svelte';
  import Notice from '../kit/Notice.svelte';
  import { toast } from '../kit/toasts.svelte';
  import { counted } from '../kit/words';
  import Headline from '../kit/Headline.svelte';
  import Preview from './Preview.svelte';
  import Server from './Server.svelte';
  import { standing } from './standing';

  const { sync }: { sync: Loaded<SyncStatus> } = $props();
  const sending = new Action();

  async function send() {
    const { sent, status } = await call('sync');
    sync.set(status);
    if (sent > 0) toast('good', `${counted(sent, 'entry', 'entries')} sent, with a signed receipt.`);
  }
</script>

<div class="page">
  <header>
    <h1>Sync</h1>
    {#if sync.value?.server}
      <button class="button primary pushed" onclick={() => sending.run(send)}>
        {#if sending.busy}<LoaderCircle class="spinning" />{:else}<Send />{/if}Send now
      </button>
    {/if}
  </header>
  <Awaited loaded={sync}>
    {#snippet children(status)}
      {@const { tone, icon, title, detail } = standing(status)}
      <div class="columns">
        <div class="stack">
          <Headline {tone} {icon} {title} {detail} />
          {#each status.problems as { message, retrying }, index (index)}
            <Notice tone={retrying ? 'attention' : 'danger'}>{message}</Notice>
          {:else}
            {#if sending.problem && status.waiting > 0}<Notice tone="danger">{sending.problem}</Notice>{/if}
          {/each}
          <Preview waiting={status.waiting} />
        </div>
        <div class="stack">
          <Server {status} onchange={(changed) => sync.set(changed)} />
          {#if status.waiting_by_kind.length > 0}
            <section class="card padded stack">
              <h2>Waiting</h2>
              <dl class="pairs">
                {#each status.waiting_by_kind as { label, count } (label)}
                  <dt>{label}</dt>
                  <dd class="figures">{count.toLocaleString('en')}</dd>
                {/each}
              </dl>
            </section>
          {/if}
        </div>
      </div>
    {/snippet}
  </Awaited>
</div>
