<!-- A screen in parts, each shown to whoever may use it. -->
<script lang="ts" generics="Id extends string">
  import { Tabs } from 'bits-ui';
  import type { Snippet } from 'svelte';
  import type { Command } from '../api/client';
  import { device } from '../session/device.svelte';

  interface Props {
    title: string;
    tabs: { id: Id; label: string; needs: Command }[];
    tab: Id | undefined;
    onchoose: (tab: Id) => void;
    children: Snippet<[Id]>;
  }
  const { title, tabs, tab, onchoose, children }: Props = $props();

  const offered = $derived(tabs.filter(({ needs }) => device.may(needs)));
  let chosen = $state<string>();
  const shown = $derived((offered.find(({ id }) => id === (chosen ?? tab)) ?? offered[0])?.id ?? '');

  function choose(id: string) {
    chosen = id;
    onchoose(id as Id);
  }
</script>

<Tabs.Root bind:value={() => shown, choose} class="page">
  <header>
    <h1>{title}</h1>
    <Tabs.List class="tabs" aria-label={title}>
      {#each offered as { id, label } (id)}<Tabs.Trigger value={id}>{label}</Tabs.Trigger>{/each}
    </Tabs.List>
  </header>
  {#each offered as { id } (id)}
    <Tabs.Content value={id} tabindex={-1}>
      {#if id === shown}{@render children(id)}{/if}
    </Tabs.Content>
  {/each}
</Tabs.Root>
