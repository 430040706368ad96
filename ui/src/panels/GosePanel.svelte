<!-- The GOS-E as the interview stands: the score or the range still possible, what sets it, and the contact log. -->
<script lang="ts">
  import type { GosePanel } from '../api/types';
  import type { Editor } from '../form/editor.svelte';
  import Notice from '../kit/Notice.svelte';
  import { plural, said, t } from '../language/t';
  import ContactLog from './ContactLog.svelte';
  import FieldLinks from './FieldLinks.svelte';

  const { editor, panel }: { editor: Editor; panel: GosePanel } = $props();
  const { lowest, highest, categories, overridden } = $derived(panel);
  const stands = $derived(lowest === highest);
  const named = (score: number) => categories[score - 1];
</script>

<div role="status">
  <h2 class="eyebrow">{stands ? t('Score') : t('Scores still possible')}</h2>
  <p class="score figures">GOS-E {stands ? lowest : t('{lowest} to {highest}', { lowest, highest })}</p>
  <p class="soft">
    {stands ? named(lowest) : `${named(lowest)} – ${named(highest)}`}
  </p>
</div>

<ol class="scale figures" aria-hidden="true">
  {#each categories as category, index (category)}
    {@const score = index + 1}
    <li class:possible={score >= lowest && score <= highest} class:stands title={category}>{score}</li>
  {/each}
</ol>

{#if overridden !== null}
  <Notice tone="active">
    {t('The assessor’s final rating is {score}, {category}. Both are kept.', {
      score: overridden,
      category: named(overridden)?.toLowerCase(),
    })}
  </Notice>
{/if}

{#if panel.set_by.length > 0}
  <div>
    <h3 class="eyebrow">{stands ? t('Set by') : t('No higher than {highest}, because of', { highest })}</h3>
    <FieldLinks {editor} fields={panel.set_by} />
  </div>
{/if}

{#each panel.flags as flag (flag)}<Notice tone="attention">{said(flag)}</Notice>{/each}

{#if panel.lacking.length > 0}
  <details>
    <summary>
      {plural(panel.lacking.length, '{n} question could still change it', '{n} questions could still change it')}
    </summary>
    <FieldLinks {editor} fields={panel.lacking} />
  </details>
{/if}

{#if panel.contact_log}<ContactLog interview={editor} record={panel.contact_log} sheet={panel.contact_sheet} />{/if}

<style>
  .score {
    font-size: var(--text-2xl);
    font-weight: var(--bold);
    letter-spacing: -0.02em;
    line-height: 1.2;
  }

  .scale {
    display: flex;
    gap: 3px;
  }

  .scale li {
    flex: 1;
    border: 1px dashed var(--line-strong);
    border-radius: var(--radius-sm);
    color: var(--text-faint);
    line-height: 28px;
    text-align: center;
  }

  .scale .possible {
    border: 1px solid var(--accent);
    background: var(--accent-tint);
    color: var(--accent);
    font-weight: var(--bold);
  }

  .scale .possible.stands {
    background: var(--accent);
    color: var(--on-accent);
  }

  summary {
    color: var(--text-soft);
    line-height: 24px;
  }
</style>
