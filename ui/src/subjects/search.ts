// Finds subjects by anything that the list shows of them.

import type { Subject } from '../api/types';
import { matches } from '../kit/words';

export function searchSubjects(subjects: Subject[], query: string): Subject[] {
  return subjects.filter(({ number, summary: { name, stage, facts } }) =>
    matches(query, [number, name, stage?.label, ...facts.map(({ text }) => text)].join(' ')),
  );
}
