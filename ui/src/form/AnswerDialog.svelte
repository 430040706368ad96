<!-- Answers a finding in words: confirms an unlikely value, explains a deviation, or sets a prompt aside. -->
<script lang="ts">
  import type { Level } from '../api/types';
  import Dialog from '../kit/Dialog.svelte';
  import type { Closes } from '../kit/dialogs';
  import Form from '../kit/Form.svelte';
  import Notice from '../kit/Notice.svelte';
  import TextField from '../kit/TextField.svelte';

  interface Props extends Closes {
    level: Level;
    message: string;
    earlier: string | null;
    send: (comment: string) => Promise<unknown>;
  }
  const { level, message, earlier, send, close }: Props = $props();

  const CONFIRM = { title: 'Confirm the value', label: 'Comment', asks: 'Say how you know that it is right.' };
  const WORDS: Partial<Record<Level, typeof CONFIRM>> = {
    deviation: { title: 'Explain the deviation', label: 'Explanation', asks: 'Say why, and what was done about it.' },
    prompt: { title: 'Set this aside', label: 'Reason', asks: 'Say why no form is needed.' },
  };
  const { title, label, asks } = $derived(WORDS[level] ?? CONFIRM);
  let comment = $derived(earlier ?? '');

  async function answer() {
    await send(comment);
    close();
  }
</script>

<Dialog {title} {close}>
  <Form submit={level === 'soft' ? 'Confirm' : 'Save'} onsubmit={answer} oncancel={() => close()}>
    <Notice tone="attention">{message}</Notice>
    <TextField {label} help="{asks} Leave out names and dates." bind:value={comment} />
  </Form>
</Dialog>
