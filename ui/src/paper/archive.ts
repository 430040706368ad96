// Checks an archive, which anyone can do without signing in.

import { call } from '../api/client';
import { openDialog } from '../kit/dialogs';
import PathDialog from '../kit/PathDialog.svelte';
import { counted } from '../kit/words';

export function checkArchive(): Promise<unknown> {
  return openDialog(PathDialog, {
    title: 'Check an archive',
    about: 'Every file is checked against the manifest, and every entry’s signature and chain. It needs no vault.',
    submit: 'Check it',
    folder: true,
    act: async (path) => {
      const { title, fingerprint, files, entries, faults } = await call('check_archive', { path });
      if (faults.length > 0) return ['', `${counted(faults.length, 'fault')} found.`, ...faults];
      const checked = `${counted(files, 'file')} and ${counted(entries, 'entry', 'entries')}`;
      return [`The archive is whole: ${checked}. ${title}. Its fingerprint is ${fingerprint}.`];
    },
  });
}
