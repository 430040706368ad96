<!-- The site's housekeeping. Each part is shown to whoever may use it. -->
<script lang="ts">
  import { Tabs } from 'bits-ui';
  import type { Command } from '../api/client';
  import type { SessionInfo } from '../api/types';
  import { device } from '../session/device.svelte';
  import type { AdministrationTab } from '../session/route.svelte';
  import Accounts from './Accounts.svelte';
  import Backups from './Backups.svelte';
  import Devices from './Devices.svelte';
  import Settings from './Settings.svelte';
  import Versions from './Versions.svelte';

  const { session, tab }: { session: SessionInfo; tab: AdministrationTab | undefined } = $props();

  const TABS = [
    { id: 'accounts', label: 'Accounts', needs: 'list_accounts' },
    { id: 'devices', label: 'Computers', needs: 'list_devices' },
    { id: 'versions', label: 'Study versions', needs: 'list_versions' },
    { id: 'backups', label: 'Backups', needs: 'list_backups' },
    { id: 'settings', label: 'Settings', needs: 'verify' },
  ] as const satisfies { id: AdministrationTab; label: string; needs: Command }[];

  const offered = $derived(TABS.filter(({ needs }) => device.may(needs)));
  let chosen = $state<string>();
  const shown = $derived((offered.find(({ id }) => id === (chosen ?? tab)) ?? offered[0])?.id ?? '');
</script>

<Tabs.Root bind:value={() => shown, (id) => (chosen = id)} class="page">
  <header>
    <h1>Administration</h1>
    <Tabs.List class="tabs" aria-label="Administration">
      {#each offered as { id, label } (id)}<Tabs.Trigger value={id}>{label}</Tabs.Trigger>{/each}
    </Tabs.List>
  </header>
  {#each offered as { id } (id)}
    <Tabs.Content value={id} tabindex={-1}>
      {#if id === shown}
        {#if id === 'accounts'}<Accounts me={session.user} />
        {:else if id === 'devices'}<Devices />
        {:else if id === 'versions'}<Versions />
        {:else if id === 'backups'}<Backups />
        {:else}<Settings {session} />{/if}
      {/if}
    </Tabs.Content>
  {/each}
</Tabs.Root>
