<!-- The site's housekeeping. Each part is shown to whoever may use it. -->
<script lang="ts">
  import type { SessionInfo } from '../api/types';
  import { device } from '../session/device.svelte';
  import Accounts from './Accounts.svelte';
  import Dictionary from './Dictionary.svelte';
  import IdleLock from './IdleLock.svelte';
  import VaultCheck from './VaultCheck.svelte';

  const { session }: { session: SessionInfo } = $props();
  const { study } = $derived(session);
</script>

<div class="page">
  <header><h1>Administration</h1></header>
  <div class="columns">
    <div class="stack">
      {#if device.may('list_accounts')}<Accounts me={session.user} />{/if}
      {#if device.may('verify')}<VaultCheck />{/if}
    </div>
    <div class="stack">
      <section class="card padded stack">
        <h2>Adverse-event dictionary</h2>
        <Dictionary />
      </section>
      {#if device.may('set_idle_lock')}<IdleLock minutes={session.idle_minutes} />{/if}
      <section class="card padded stack">
        <h2>This site</h2>
        <dl class="pairs">
          <dt>Study</dt>
          <dd>{study.short_title}, version {study.version}</dd>
          <dt>Site</dt>
          <dd>{session.site_name} ({session.site_code})</dd>
          <dt>Time zone</dt>
          <dd>{session.time_zone}</dd>
        </dl>
      </section>
    </div>
  </div>
</div>
