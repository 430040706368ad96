<!-- A labelled text box, for everything but a case report form. -->
<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';
  import { unremembered } from './private';

  interface Props extends HTMLInputAttributes {
    label: string;
    value: string;
    help?: string;
  }
  let { label, value = $bindable(), help, ...rest }: Props = $props();
  const id = $props.id();
</script>

<div class="labelled">
  <label for={id}>{label}</label>
  <input {id} class="input" required aria-describedby={help && `${id}-help`} {...unremembered} {...rest} bind:value />
  {#if help}<p id="{id}-help" class="small">{help}</p>{/if}
</div>
