<!-- Opens a form, and then shows it. -->
<script lang="ts">
  import type { RecordKey } from '../api/types';
  import { Loaded } from '../api/work.svelte';
  import Awaited from '../kit/Awaited.svelte';
  import { Editor } from './editor.svelte';
  import FormView from './FormView.svelte';

  const { subject, record }: { subject: string; record: RecordKey } = $props();
  const opened = new Loaded(() => Editor.open(subject, record));
</script>

<Awaited loaded={opened}>
  {#snippet children(editor)}<FormView {editor} />{/snippet}
</Awaited>
