<!-- The study and site, the screens, search, sync and the account. A training vault says so here, on every screen. -->
<script lang="ts">
  import EyeOff from '@lucide/svelte/icons/eye-off';
  import Search from '@lucide/svelte/icons/search';
  import type { Command } from '../api/client';
  import type { SessionInfo, SyncStatus } from '../api/types';
  import { dialogIsOpen, openDialog } from '../kit/dialogs';
  import Logo from '../kit/Logo.svelte';
  import { t } from '../language/t';
  import Alerts from '../oversight/Alerts.svelte';
  import { device } from '../session/device.svelte';
  import { go, type Route } from '../session/route.svelte';
  import SyncIndicator from '../sync/SyncIndicator.svelte';
  import AccountMenu from './AccountMenu.svelte';
  import Finder from './Finder.svelte';
  import SessionNotices from './SessionNotices.svelte';
  import TimerStrip from './TimerStrip.svelte';
  import TrainingStrip from './TrainingStrip.svelte';

  interface Props {
    session: SessionInfo;
    route: Route;
    sync: SyncStatus | undefined;
  }
  const { session, route, sync }: Props = $props();

  const SCREENS = $derived([
    { screen: 'today', label: t('Today'), needs: ['today'] },
    { screen: 'subjects', label: t('Subjects'), needs: ['list_subjects'] },
    { screen: 'worklist', label: t('Follow-up'), needs: ['worklist'] },
    { screen: 'deviations', label: t('Deviations'), needs: ['list_deviations'] },
    { screen: 'screening-log', label: t('Screening log'), needs: ['screening_log'] },
    { screen: 'review', label: t('Review'), needs: ['audit_trail'] },
    { screen: 'oversight', label: t('Oversight'), needs: ['open_report'] },
    { screen: 'randomisation', label: t('Randomisation'), needs: ['show_allocations'] },
    { screen: 'sites', label: t('Sites'), needs: ['list_sites'] },
    { screen: 'sync', label: t('Sync'), needs: ['sync_status'] },
    { screen: 'administration', label: t('Administration'), needs: ['list_devices', 'verify'] },
  ] as const satisfies { screen: Route['screen']; label: string; needs: Command[] }[]);

  const offered = $derived(SCREENS.filter(({ needs }) => needs.some((command) => device.may(command))));
  const here = $derived(['form', 'subject', 'import'].includes(route.screen) ? 'subjects' : route.screen);

  function find() {
    const near = 'subject' in route ? route.subject : undefined;
    if (device.may('find') && !dialogIsOpen()) void openDialog(Finder, { near });
  }

  function shortcut(event: KeyboardEvent) {
    const nth = event.altKey && !event.ctrlKey ? offered[Number(/^Digit(\d)$/.exec(event.code)?.[1]) - 1] : undefined;
    if (nth && !dialogIsOpen()) {
      event.preventDefault();
      return go({ screen: nth.screen });
    }
    const action = { k: find, l: () => device.lock() }[event.key.normalize('NFKC').toLowerCase()];
    if (!action || !(event.ctrlKey || event.metaKey) || event.altKey) return;
    event.preventDefault();
    void action();
  }
</script>

<svelte:window onkeydown={shortcut} />

<header>
  {#if session.training}<TrainingStrip {session} />{/if}
  <div class="bar" class:full={offered.length > 8} class:crowded={offered.length > 9}>
    <p class="site">
      <Logo size={26} />
      <strong class="shortened" title={session.study.title}>{session.study.short_title}</strong>
      <span class="small shortened" title={session.site_name}>{session.site_name}</span>
    </p>
    <nav aria-label={t('Screens')}>
      {#each offered as { screen, label }, index (screen)}
        <button
          aria-current={here === screen ? 'page' : undefined}
          title={index < 9 ? `Alt+${index + 1}` : undefined}
          onclick={() => go({ screen })}
        >
          {label}
        </button>
      {/each}
    </nav>
    <div class="cluster">
      {#if session.blinded}<span class="badge" data-tone="active"><EyeOff />{t('Blinded view')}</span>{/if}
      {#if device.may('find')}
        <button class="button quiet" onclick={find}>
          <Search /><span class:unseen={offered.length > 9}>{t('Find')}</span><kbd>Ctrl+K</kbd>
        </button>
      {/if}
      {#if sync}<SyncIndicator {sync} />{/if}
      <AccountMenu {session} />
    </div>
  </div>
  {#if device.may('alerts')}<Alerts />{/if}
  <TimerStrip />
  <SessionNotices notices={session.notices} />
</header>

<style>
  .bar {
    display: flex;
    flex-wrap: wrap;
    column-gap: var(--space-3);
    padding: 0 var(--space-4) 0 var(--space-5);
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }

  .site {
    display: grid;
    grid-template-columns: auto minmax(0, 6.5rem);
    align-content: center;
    align-items: center;
    column-gap: var(--space-2);
    min-height: 44px;
    line-height: 1.15;
  }

  .site > :global(img) {
    grid-row: span 2;
  }

  nav {
    display: flex;
    flex-wrap: wrap;
  }

  nav button {
    min-height: 44px;
    padding: 0 8px;
    outline-offset: -4px;
    color: var(--text-soft);
    font-weight: var(--medium);
  }

  nav button:hover {
    color: var(--text);
  }

  nav [aria-current] {
    box-shadow: inset 0 -2px var(--accent);
    color: var(--text);
  }

  /* The account's name gives way before the bar takes a second line. */
  .cluster {
    flex: 1 1 27rem;
    flex-wrap: nowrap;
    justify-content: end;
    gap: var(--space-1);
    min-width: 0;
  }

  .full .cluster {
    flex-basis: 23rem;
  }

  .crowded .cluster {
    flex-basis: 17rem;
  }

  .crowded nav button {
    padding: 0 6px;
  }

  .full kbd,
  .crowded :global(.account .name) {
    display: none;
  }

  /* The screens take a line of their own, under the rest. */
  @media (max-width: 64rem) {
    .bar {
      padding-inline: var(--space-3);
    }

    .site,
    nav button {
      min-height: 30px;
    }

    nav {
      order: 1;
      width: 100%;
      font-size: var(--text-sm);
    }

    .bar nav button {
      padding: 0 5px;
    }

    .site {
      grid-template-columns: auto minmax(0, 10rem);
    }

    .bar .cluster {
      flex-basis: 0;
    }
  }

  /* Beside these languages' longer words, only a letter of it would be left. */
  @media (max-width: 48rem) {
    .bar:is(:lang(es), :lang(fr)) :global(.account .name) {
      display: none;
    }
  }
</style>
