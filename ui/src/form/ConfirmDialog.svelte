<!-- Confirms an unlikely value with a comment. -->
<script lang="ts">
  import type { Finding } from '../api/types';
  import Dialog from '../kit/Dialog.svelte';
  import type { Closes } from '../kit/dialogs';
  import Form from '../kit/Form.svelte';
  import Notice from '../kit/Notice.svelte';
  import TextField from '../kit/TextField.svelte';
  import type { Entry } from './entry.svelte';

  const { entry, finding, close }: { entry: Entry; finding: Finding } & Closes = $props();
  let comment = $state('');

  async function confirm() {
    await entry.editor.confirm(entry, finding.check, comment);
    close();
  }
</script>

<Dialog title="Confirm “{entry.layout.label}”" {close}>
  <Form submit="Confirm" onsubmit={confirm} oncancel={() => close()}>
    <Notice tone="attention">{finding.message}</Notice>
    <TextField
      label="Comment"
      help="Say how you know that it is right. Leave out names and dates."
      bind:value={comment}
    />
  </Form>
</Dialog>
