// Who did something, and when, in one line.

import type { Stamp } from '../api/types';

export function stamped({ who, role, when }: Stamp): string {
  return [[who, role.toLowerCase()].filter(Boolean).join(', '), when].filter(Boolean).join(' · ');
}
