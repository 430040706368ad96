<!-- Whether a file's values replace those that differ in the forms. They do once a reason has been given. -->
<script lang="ts">
  import { openDialog } from '../kit/dialogs';
  import ReasonDialog from '../kit/ReasonDialog.svelte';
  import { t } from '../language/t';

  const { replaces, onchange }: { replaces: boolean; onchange: (reason: string | null) => unknown } = $props();

  async function toggle() {
    const title = t('Take the file’s values');
    const about = t('The file’s values will replace these. Both stay in the audit trail.');
    const usual = [t('Corrected from the source record'), t('New information')];
    const reason = replaces ? null : await openDialog(ReasonDialog, { title, about, usual });
    if (reason !== undefined) onchange(reason);
  }
</script>

<span class="soft">{replaces ? t('The file’s will be taken.') : t('The forms will be left as they are.')}</span>
<button class="button compact pushed" onclick={toggle}>
  {replaces ? t('Leave the forms as they are') : t('Take the file’s values')}
</button>
