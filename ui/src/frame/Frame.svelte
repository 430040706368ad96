<!-- All that a signed-in person sees: the bar, any notices, and the screen that they are on. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import Administration from '../admin/Administration.svelte';
  import Allocations from '../allocation/Allocations.svelte';
  import { call } from '../api/client';
  import type { SessionInfo } from '../api/types';
  import { every, Loaded } from '../api/work.svelte';
  import Sites from '../centre/Sites.svelte';
  import Deviations from '../deviations/Deviations.svelte';
  import FormScreen from '../form/FormScreen.svelte';
  import { listenForTypeAhead } from '../form/type-ahead';
  import ImportScreen from '../imports/ImportScreen.svelte';
  import { closeDialogs } from '../kit/dialogs';
  import { forgetSelection } from '../kit/private';
  import Toasts from '../kit/Toasts.svelte';
  import { toasts } from '../kit/toasts.svelte';
  import Oversight from '../oversight/Oversight.svelte';
  import Review from '../review/Review.svelte';
  import { reportActivity } from '../session/activity';
  import { arrivals } from '../session/arrivals.svelte';
  import { currentRoute, type Route } from '../session/route.svelte';
  import ScreeningLog from '../subjects/ScreeningLog.svelte';
  import SubjectList from '../subjects/SubjectList.svelte';
  import SubjectScreen from '../subjects/SubjectScreen.svelte';
  import SyncScreen from '../sync/SyncScreen.svelte';
  import Today from '../today/Today.svelte';
  import Worklist from '../today/Worklist.svelte';
  import TopBar from './TopBar.svelte';

  const { session }: { session: SessionInfo } = $props();

  const SYNC_POLL_MS = 2000;
  const home: Route = { screen: 'today' };
  const route = $derived(currentRoute() ?? home);
  const sync = new Loaded(() => call('sync_status'));

  $effect(() => every(SYNC_POLL_MS, () => sync.reload()));
  $effect(() => void (arrivals.count = sync.value?.arrivals ?? 0));
  $effect(reportActivity);
  $effect(listenForTypeAhead);

  onMount(() => {
    toasts.clear();
    return () => {
      closeDialogs();
      forgetSelection();
      toasts.clear();
    };
  });

  /** A new screen takes the cursor, so that Tab starts from it and not from the bar. */
  const takeCursor = (main: HTMLElement) => main.focus();
</script>

<div class="frame">
  <TopBar {session} {route} sync={sync.value} />
  {#key route}
    <main tabindex="-1" {@attach takeCursor}>
      {#if route.screen === 'form'}
        <FormScreen subject={route.subject} record={route.record} at={route.at} />
      {:else if route.screen === 'subject'}
        <SubjectScreen subject={route.subject} tab={route.tab} />
      {:else if route.screen === 'import'}
        <ImportScreen subject={route.subject} />
      {:else if route.screen === 'today'}
        <Today />
      {:else if route.screen === 'worklist'}
        <Worklist />
      {:else if route.screen === 'deviations'}
        <Deviations />
      {:else if route.screen === 'subjects'}
        <SubjectList />
      {:else if route.screen === 'screening-log'}
        <ScreeningLog />
      {:else if route.screen === 'sync'}
        <SyncScreen {sync} />
      {:else if route.screen === 'review'}
        <Review tab={route.tab} subject={route.subject} />
      {:else if route.screen === 'oversight'}
        <Oversight tab={route.tab} />
      {:else if route.screen === 'randomisation'}
        <Allocations />
      {:else if route.screen === 'sites'}
        <Sites />
      {:else if route.screen === 'administration'}
        <Administration {session} tab={route.tab} />
      {/if}
    </main>
  {/key}
</div>
<Toasts />

<style>
  .frame,
  main {
    display: flex;
    flex-direction: column;
  }

  .frame {
    height: 100%;
  }

  main {
    flex: 1;
    min-height: 0;
  }

  @media (max-height: 32rem) {
    .frame {
      overflow: auto;
      scroll-padding: 5rem 0 3rem;
    }

    main {
      flex: 1 0 auto;
    }
  }
</style>
