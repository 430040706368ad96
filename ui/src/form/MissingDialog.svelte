<!-- Says why a field has no value, or clears it. -->
<script lang="ts">
  import type { Input } from '../api/types';
  import Dialog from '../kit/Dialog.svelte';
  import type { Closes } from '../kit/dialogs';
  import { capitalised } from '../kit/words';
  import type { Entry } from './entry.svelte';

  const { entry, close }: { entry: Entry } & Closes<Input> = $props();

  const options = $derived([
    ...entry.layout.missing_reasons.map((missing, index) => ({
      key: String(index + 1),
      label: capitalised(missing.replaceAll('_', ' ')),
      input: { missing },
    })),
    ...(entry.state.value.type === 'unanswered' ? [] : [{ key: '0', label: 'Clear the answer', input: null }]),
  ]);

  function pick(event: KeyboardEvent) {
    const option = options.find(({ key }) => key === event.key);
    if (!option) return;
    event.preventDefault();
    close(option.input);
  }
</script>

<svelte:window onkeydown={pick} />

<Dialog title="Why is there no value?" about={entry.layout.label} {close}>
  {#each options as { key, label, input } (key)}
    <button class="menu-item" aria-keyshortcuts={key} onclick={() => close(input)}><kbd>{key}</kbd>{label}</button>
  {/each}
</Dialog>
