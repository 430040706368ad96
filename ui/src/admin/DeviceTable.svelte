<!-- A site's computers: what each may hold, when the server last heard from it, and anything amiss. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { DeviceInfo } from '../api/types';
  import { counted } from '../kit/words';

  const { devices, actions }: { devices: DeviceInfo[]; actions?: Snippet<[DeviceInfo]> } = $props();
  const QUIET_DAYS = 3;
</script>

<table class="table">
  <thead>
    <tr>
      <th scope="col">Computer</th>
      <th scope="col">For</th>
      <th scope="col">Last reached the server</th>
      <th scope="col">Notes</th>
      {#if actions}<th scope="col"><span class="unseen">Changes</span></th>{/if}
    </tr>
  </thead>
  <tbody>
    {#each devices as device (device.id)}
      {@const { name, prefix, only, until, last_contact, silent_days, revoked, late, clock, copy_of } = device}
      <tr class:soft={revoked}>
        <th scope="row">{name} <span class="small">{prefix}</span></th>
        <td>
          {only ? `${only} only` : 'Every role'}{#if until}<p class="small">Names and dates until {until}</p>{/if}
        </td>
        <td class="figures">{last_contact ?? 'Not known'}</td>
        <td>
          <div class="cluster">
            {#if device.this}<span class="badge" data-tone="active">This computer</span>{/if}
            {#if revoked}
              <span class="badge">Revoked</span>
            {:else}
              {#if (silent_days ?? 0) >= QUIET_DAYS}
                <span class="badge" data-tone="attention">Silent for {silent_days} days</span>
              {/if}
              {#if clock}<span class="badge" data-tone="attention">Clock {clock}</span>{/if}
            {/if}
            {#if late > 0}
              <span class="badge" data-tone="attention">{counted(late, 'entry', 'entries')} came in afterwards</span>
            {/if}
            {#if copy_of}<span class="small">From a copy or backup of {copy_of}</span>{/if}
          </div>
        </td>
        {#if actions}<td class="changes">{@render actions(device)}</td>{/if}
      </tr>
    {/each}
  </tbody>
</table>

<style>
  table {
    table-layout: fixed;
  }

  thead th:nth-child(4) {
    width: 32%;
  }

  .table .changes {
    text-align: right;
  }
</style>
