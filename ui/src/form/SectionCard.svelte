<!-- One section of a form: its title, its guidance, and its fields or rows. -->
<script lang="ts">
  import type { Editor, Section } from './editor.svelte';
  import Field from './Field.svelte';
  import Rows from './Rows.svelte';

  const { editor, section }: { editor: Editor; section: Section } = $props();
  const { layout, entries, rows } = $derived(section);

  /** In a form of more fields than this outside rows, a section that is out of sight is not laid out or painted. */
  const LONG = 200;
  const isLong = $derived(editor.sections.reduce((count, it) => count + (it.rows ? 0 : it.entries.length), 0) > LONG);
</script>

<section
  id="section-{layout.id}"
  class="card"
  class:in-long-form={isLong}
  style:contain-intrinsic-block-size={isLong ? `auto ${entries.length * 47 + 48}px` : undefined}
  tabindex="-1"
>
  <header>
    <h2>{layout.title}</h2>
    {#if layout.help}<p class="soft" class:prompt={editor.state.panel?.kind === 'gose'}>{layout.help}</p>{/if}
  </header>
  {#if rows}
    <Rows {editor} {layout} {rows} />
  {:else}
    {#each entries as entry (entry.id)}<Field {entry} />{/each}
  {/if}
</section>

<style>
  section {
    container-type: inline-size;
  }

  .in-long-form:not(:focus-within) {
    content-visibility: auto;
  }

  /* Each section is its own stacking context, and a list of suggestions must lie over the next one. */
  section:focus-within {
    position: relative;
    z-index: 1;
  }

  p {
    width: 100%;
    font-size: var(--text-sm);
    white-space: pre-line;
  }

  .prompt {
    margin-top: var(--space-1);
    padding-left: var(--space-3);
    border-left: 3px solid var(--line-strong);
    font-size: var(--text-md);
  }
</style>
