// The tones of `tokens.css`: the study's own, and two that only the window uses.

import type { Tone as StudyTone } from '../api/types';

export type Tone = StudyTone | 'danger' | 'training';
