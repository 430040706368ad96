<!-- The server that this device sends to, or the way to join one. -->
<script lang="ts">
  import { call } from '../api/client';
  import type { SyncStatus } from '../api/types';
  import { Action } from '../api/work.svelte';
  import Problem from '../kit/Problem.svelte';
  import Form from '../kit/Form.svelte';
  import TextField from '../kit/TextField.svelte';
  import { device } from '../session/device.svelte';

  const { status, onchange }: { status: SyncStatus; onchange: (status: SyncStatus) => void } = $props();
  const switching = new Action();
  const invitation = $state({ address: '', code: '' });
</script>

<section class="card padded stack">
  {#if status.server}
    <h2>{status.server.training ? 'Training server, on this computer' : 'Server'}</h2>
    <dl class="pairs">
      {#if !status.server.training}
        <dt>Address</dt>
        <dd>{status.server.address}</dd>
      {/if}
      <dt>Last receipt</dt>
      <dd>{status.last_receipt ?? 'None yet'}</dd>
    </dl>
    <p class="small">This computer trusts only the certificate <code>{status.server.fingerprint}</code></p>
    {#if status.server.training}
      {@const offline = !status.server.offline}
      <p class="soft">Switch it off, enter something, and watch it wait here until the server is back.</p>
      <button
        class="button"
        onclick={() => switching.run(async () => onchange(await call('set_demo_offline', { offline })))}
      >
        Switch the server {offline ? 'off' : 'on'}
      </button>
      <Problem of={switching} />
    {/if}
  {:else}
    <h2>Join the centre’s server</h2>
    {#if device.may('join_server')}
      <p class="soft">The coordinating centre gives you its address and a code that works once.</p>
      <Form submit="Join" onsubmit={async () => onchange(await call('join_server', invitation))}>
        <TextField label="Server address" placeholder="host or host:port" bind:value={invitation.address} />
        <TextField label="Join code" bind:value={invitation.code} />
      </Form>
    {:else}
      <p class="soft">A site administrator does this here, with a code from the coordinating centre.</p>
    {/if}
  {/if}
</section>

<style>
  code {
    word-break: break-all;
  }
</style>
