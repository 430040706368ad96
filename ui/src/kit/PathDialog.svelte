<!-- Asks for a file or a folder, does one thing with it, and says what came of that. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Dialog from './Dialog.svelte';
  import type { Closes } from './dialogs';
  import { focused } from './focus';
  import Form from './Form.svelte';
  import Notice from './Notice.svelte';
  import PathField from './PathField.svelte';

  interface Props extends Closes {
    title: string;
    about: string;
    submit: string;
    folder?: boolean;
    path?: string;
    /** Gives what was done, if anything was, and then anything that was not. */
    act: (path: string) => Promise<string[]>;
    more?: Snippet;
  }
  const { title, about, submit, folder = false, path: usual = '', act, more, close }: Props = $props();
  let path = $derived(usual);
  let said = $state<string[]>();
</script>

<Dialog {title} {about} {close}>
  {#if said}
    <div class="stack">
      {#each said as words, index (index)}
        {#if words}<Notice tone={index === 0 ? 'good' : 'danger'}>{words}</Notice>{/if}
      {/each}
      <p><button class="button primary" onclick={() => close()} {@attach focused}>Done</button></p>
    </div>
  {:else}
    <Form {submit} onsubmit={async () => (said = await act(path))} oncancel={() => close()}>
      {@render more?.()}
      <PathField label={folder ? 'Folder' : 'File'} {folder} bind:value={path} />
    </Form>
  {/if}
</Dialog>
