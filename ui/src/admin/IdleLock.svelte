<!-- How long the window may stand idle before it locks. -->
<script lang="ts">
  import { call } from '../api/client';
  import { Action } from '../api/work.svelte';
  import Problem from '../kit/Problem.svelte';
  import { toast } from '../kit/toasts.svelte';
  import { counted } from '../kit/words';
  import { device } from '../session/device.svelte';

  const { minutes }: { minutes: number } = $props();

  const USUAL = [1, 2, 5, 10, 15, 30, 60];
  const offered = $derived(USUAL.includes(minutes) ? USUAL : [minutes, ...USUAL]);
  const setting = new Action();

  async function set(select: HTMLSelectElement) {
    try {
      await call('set_idle_lock', { minutes: Number(select.value) });
      await device.refresh();
      toast('good', `The window now locks after ${counted(minutes, 'idle minute')}.`);
    } finally {
      select.value = String(minutes);
    }
  }
</script>

<section class="card padded stack">
  <h2>Idle lock</h2>
  <div class="cluster">
    <label for="idle-minutes">Lock the window after</label>
    <select
      id="idle-minutes"
      class="input pushed"
      value={minutes}
      onchange={({ currentTarget }) => setting.run(() => set(currentTarget))}
    >
      {#each offered as each (each)}<option value={each}>{counted(each, 'minute')}</option>{/each}
    </select>
  </div>
  <p class="small">What was being typed is kept, and is there again at the next sign-in.</p>
  <Problem of={setting} />
</section>

<style>
  select {
    width: 8rem;
  }
</style>
