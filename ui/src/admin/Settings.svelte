<!-- The vault's check, the dictionary, the idle lock, and what the site was set up as. -->
<script lang="ts">
  import type { SessionInfo } from '../api/types';
  import { device } from '../session/device.svelte';
  import Dictionary from './Dictionary.svelte';
  import IdleLock from './IdleLock.svelte';
  import VaultCheck from './VaultCheck.svelte';

  const { session }: { session: SessionInfo } = $props();
  const { study } = $derived(session);
</script>

<div class="columns">
  <div class="stack">
    <VaultCheck />
    <section class="card padded stack">
      <h2>Adverse-event dictionary</h2>
      <Dictionary />
    </section>
  </div>
  <div class="stack">
    {#if device.may('set_idle_lock')}<IdleLock minutes={session.idle_minutes} />{/if}
    <section class="card padded stack">
      <h2>This {session.centre ? 'centre' : 'site'}</h2>
      <dl class="pairs">
        <dt>Study</dt>
        <dd>{study.short_title}, version {study.version}</dd>
        <dt>Name</dt>
        <dd>{session.site_name} ({session.site_code})</dd>
        <dt>Time zone</dt>
        <dd>{session.time_zone}</dd>
      </dl>
    </section>
  </div>
</div>
