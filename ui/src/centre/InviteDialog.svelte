<!-- Makes a site's one-time join code and, for a site with no connection, its invitation file. -->
<script lang="ts">
  import { call } from '../api/client';
  import type { Invitation } from '../api/types';
  import Code from '../kit/Code.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import type { Closes } from '../kit/dialogs';
  import Form from '../kit/Form.svelte';
  import Notice from '../kit/Notice.svelte';
  import PathField from '../kit/PathField.svelte';
  import TextField from '../kit/TextField.svelte';

  const { close }: Closes = $props();
  let site = $state('');
  let folder = $state('');
  let made = $state.raw<Invitation>();
</script>

<Dialog title="Invite a site" wide {close}>
  {#if made}
    <div class="stack">
      <p>
        Give site {site.toUpperCase()} the address <strong>{made.address}</strong> and this code. It works once, within
        {made.days} days, and is not shown again.
      </p>
      <Code code={made.code} />
      {#if made.file}<Notice tone="good">With no connection, it opens this file instead: {made.file}</Notice>{/if}
      <p><button class="button primary" onclick={() => close()}>Done</button></p>
    </div>
  {:else}
    <Form
      submit="Make the code"
      onsubmit={async () => (made = await call('invite_site', { site, folder: folder || null }))}
      oncancel={() => close()}
    >
      <TextField
        label="Site code"
        help="The site types it at set-up. It begins each subject number."
        bind:value={site}
      />
      <PathField
        label="Folder for an invitation file"
        folder
        required={false}
        help="Only for a site whose computers have no connection at all."
        bind:value={folder}
      />
    </Form>
  {/if}
</Dialog>
