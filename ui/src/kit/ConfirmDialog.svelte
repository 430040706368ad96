<!-- Asks before something that cannot be undone. -->
<script lang="ts">
  import Dialog from './Dialog.svelte';
  import type { Closes } from './dialogs';
  import Form from './Form.svelte';

  interface Props extends Closes {
    title: string;
    about: string;
    submit: string;
    act: () => Promise<unknown>;
  }
  const { title, about, submit, act, close }: Props = $props();
</script>

<Dialog {title} {close}>
  <Form {submit} onsubmit={() => act().then(() => close())} oncancel={() => close()}><p>{about}</p></Form>
</Dialog>
