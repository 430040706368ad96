<!-- Asks why something is being changed, for the audit trail. -->
<script lang="ts">
  import Dialog from './Dialog.svelte';
  import type { Closes } from './dialogs';
  import Form from './Form.svelte';
  import TextField from './TextField.svelte';

  const USUAL = ['Entry error', 'Corrected from the source record', 'New information'];
  const {
    title,
    about,
    usual = USUAL,
    close,
  }: { title: string; about: string; usual?: string[] } & Closes<string> = $props();

  let reason = $state('');
</script>

<Dialog {title} {about} {close}>
  <Form submit="Save with this reason" onsubmit={() => close(reason)} oncancel={() => close()}>
    <TextField label="Reason" help="It goes in the audit trail. Leave out names and dates." bind:value={reason} />
    <div class="cluster">
      {#each usual as text (text)}
        <button type="button" class="button compact" onclick={() => close(text)}>{text}</button>
      {/each}
    </div>
  </Form>
</Dialog>
