// How sync stands, in a few words for the bar and a sentence for its own screen.

import CloudAlert from '@lucide/svelte/icons/cloud-alert';
import CloudCheck from '@lucide/svelte/icons/cloud-check';
import CloudOff from '@lucide/svelte/icons/cloud-off';
import CloudUpload from '@lucide/svelte/icons/cloud-upload';
import type { SyncStatus } from '../api/types';
import { counted } from '../kit/words';

export function standing({ server, waiting, problems }: SyncStatus) {
  const brief = `${waiting.toLocaleString('en')} waiting`;
  const title = `${counted(waiting, 'entry is', 'entries are')} waiting to be sent`;
  const safe = 'All of it is saved on this computer.';
  if (!server) {
    const detail = `${safe} Nothing leaves until it has joined the coordinating centre’s server.`;
    return { tone: 'neutral', icon: CloudOff, brief: 'Not joined', title, detail } as const;
  }
  if (problems.some(({ retrying }) => !retrying)) {
    const detail = waiting > 0 ? `${title}. ${safe}` : 'Nothing is waiting to be sent.';
    return { tone: 'danger', icon: CloudAlert, brief: 'Sync needs you', title: 'Sync needs you', detail } as const;
  }
  if (waiting === 0) {
    const detail = 'The server has signed a receipt for every entry.';
    return { tone: 'good', icon: CloudCheck, brief: 'All sent', title: 'Everything has been sent', detail } as const;
  }
  if (!server.address) {
    return { tone: 'active', icon: CloudUpload, brief, title, detail: `${safe} It goes by sync file.` } as const;
  }
  const detail = `${safe} Casebook sends it by itself whenever the server can be reached.`;
  return problems.length > 0
    ? ({ tone: 'attention', icon: CloudOff, brief: `Offline, ${brief}`, title, detail } as const)
    : ({ tone: 'active', icon: CloudUpload, brief, title, detail } as const);
}
