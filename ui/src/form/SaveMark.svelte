<!-- Whether what was entered is stored. "Saved" waits for the app's reply. -->
<script lang="ts">
  import BadgeCheck from '@lucide/svelte/icons/badge-check';
  import Check from '@lucide/svelte/icons/check';
  import { stamped } from '../kit/stamp';
  import { t } from '../language/t';
  import type { Entry } from './entry.svelte';

  /** One field, or the cells of one row. */
  const { entries }: { entries: Entry[] } = $props();

  const verified = $derived(
    entries.flatMap(({ verification: it, layout }) => (it?.stands ? `${layout.label}: ${stamped(it.stamp)}` : [])),
  );
  const wanted = ({ editor, blocks, state }: Entry) => editor.checked && blocks && state.value.type === 'unanswered';
</script>

<span class="save-mark" role="status">
  {#if entries.some((entry) => entry.slow)}
    <span class="small" aria-hidden="true">{t('Saving…')}</span>
  {:else if entries.some((entry) => entry.edited || entry.pending)}
    {#if entries.some((entry) => entry.typed !== undefined)}<kbd aria-hidden="true">Enter</kbd>{/if}
  {:else if entries.some((entry) => entry.writable && (entry.typed !== undefined || entry.refusal))}
    <span class="toned" data-tone="attention">{t('Not saved')}</span>
  {:else if entries.some(wanted)}
    <span class="toned" data-tone="danger">{t('Needed')}</span>
  {:else if verified.length > 0 && !entries.some((entry) => entry.saved && !entry.verification?.stands)}
    <span class="toned" data-tone="active" title={verified.join('\n')}>
      <BadgeCheck />{entries.length > 1 ? verified.length : ''}<span class:unseen={entries.length > 1}>
        {t('Verified')}
      </span>
    </span>
  {:else if entries.some((entry) => entry.saved) && !entries.some((entry) => entry.state.conflict)}
    <span class="toned" data-tone="good"><Check strokeWidth={2.5} />{t('Saved')}</span>
  {/if}
</span>

<style>
  .save-mark {
    font-size: var(--text-xs);
    font-weight: var(--medium);
    white-space: nowrap;
  }

  .toned {
    display: flex;
    align-items: center;
    gap: 3px;
  }

  .toned :global(.lucide) {
    width: 13px;
    height: 13px;
  }
</style>
