<!-- Gives a colleague a new password, which they type themselves. -->
<script lang="ts">
  import { call } from '../api/client';
  import type { AccountInfo, AccountList } from '../api/types';
  import Dialog from '../kit/Dialog.svelte';
  import type { Closes } from '../kit/dialogs';
  import Form from '../kit/Form.svelte';
  import NewPassword from '../kit/NewPassword.svelte';
  import { toast } from '../kit/toasts.svelte';

  const { account, close }: { account: AccountInfo } & Closes<AccountList> = $props();
  let password = $state('');

  async function reset() {
    const accounts = await call('reset_password', { user: account.user, new_password: password });
    toast('good', `${account.name} can sign in with the new password.`);
    close(accounts);
  }
</script>

<Dialog
  title="Reset the password of {account.name}"
  about="Hand over the keyboard. The reset goes in the audit trail, and they are told of it when they sign in."
  {close}
>
  <Form submit="Reset the password" onsubmit={reset} oncancel={() => close()}>
    <NewPassword label="New password" bind:value={password} />
  </Form>
</Dialog>
