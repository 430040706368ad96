<!-- Fields that a result names, each a link that puts the cursor in it. -->
<script lang="ts">
  import type { FieldName } from '../api/types';
  import type { Editor } from '../form/editor.svelte';

  const { editor, fields }: { editor: Editor; fields: FieldName[] } = $props();
</script>

<ul>
  {#each fields as { field, label }, index (index)}
    {@const entry = editor.entry(field)}
    <li>
      {#if entry}<button class="link" onclick={() => entry.reveal()}>{label}</button>{:else}{label}{/if}
    </li>
  {/each}
</ul>

<style>
  ul {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    column-gap: var(--space-3);
  }

  .link {
    font-weight: 400;
  }
</style>
