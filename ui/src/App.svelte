<!-- Chooses between the ways in and the signed-in frame. Locking destroys the frame, and all that it showed. -->
<script lang="ts">
  import Frame from './frame/Frame.svelte';
  import Notice from './kit/Notice.svelte';
  import { device } from './session/device.svelte';
  import Entrance from './start/Entrance.svelte';
  import RecoveryKey from './start/RecoveryKey.svelte';

  $effect(() => device.watch());
</script>

{#if device.session && device.unconfirmedKey}
  <RecoveryKey session={device.session} recoveryKey={device.unconfirmedKey} />
{:else if device.session}
  {#key device.person}
    <Frame session={device.session} />
  {/key}
{:else if device.status}
  <Entrance vaults={device.status.vaults} />
{:else if device.problem}
  <main class="page">
    <h1>Casebook could not start</h1>
    <Notice tone="danger">{device.problem}</Notice>
  </main>
{/if}
