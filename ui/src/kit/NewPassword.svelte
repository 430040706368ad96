<!-- A new password, typed twice. The form that holds it cannot be sent until the two agree. -->
<script lang="ts">
  import TextField from './TextField.svelte';

  let { value = $bindable(), label = 'Password' }: { value: string; label?: string } = $props();
  let again = $state('');

  function mustAgree(input: HTMLInputElement) {
    input.setCustomValidity(again === value ? '' : 'The two passwords differ. Type them again.');
  }
</script>

<div class="side-by-side">
  <TextField {label} type="password" help="A few unrelated words make a good one." bind:value />
  <TextField label="{label} again" type="password" bind:value={again} {@attach mustAgree} />
</div>
