<!-- Asks why something is being changed, for the audit trail. -->
<script lang="ts">
  import Dialog from '../kit/Dialog.svelte';
  import type { Closes } from '../kit/dialogs';
  import Form from '../kit/Form.svelte';
  import TextField from '../kit/TextField.svelte';

  const { title, about, close }: { title: string; about: string } & Closes<string> = $props();

  const USUAL = ['Entry error', 'Corrected from the source record', 'New information'];
  let reason = $state('');
</script>

<Dialog {title} {about} {close}>
  <Form submit="Save with this reason" onsubmit={() => close(reason)} oncancel={() => close()}>
    <TextField label="Reason" help="It goes in the audit trail. Leave out names and dates." bind:value={reason} />
    <div class="cluster">
      {#each USUAL as usual (usual)}
        <button type="button" class="button compact" onclick={() => close(usual)}>{usual}</button>
      {/each}
    </div>
  </Form>
</Dialog>
