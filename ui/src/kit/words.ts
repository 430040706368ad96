// Numbers, days and spans of time in words.

import { language } from '../language/current.svelte';
import { t } from '../language/t';

export function figure(count: number): string {
  return count.toLocaleString(language.current);
}

/** A day that the engine wrote out in full. It stays as it is if it cannot be read. */
export function dayInFull(written: string): string {
  const day = new Date(`${written} UTC`);
  if (language.current === 'en' || Number.isNaN(day.getTime())) return written;
  return day.toLocaleDateString(language.current, { dateStyle: 'full', timeZone: 'UTC' });
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The two largest units of a span. Seconds appear only in its last hour. */
export function span(milliseconds: number): string {
  const seconds = Math.floor(Math.abs(milliseconds) / 1000);
  const minutes = Math.floor(seconds / 60);
  const hours = Math.floor(minutes / 60);
  const days = Math.floor(hours / 24);
  const padded = (part: number) => String(part % 60).padStart(2, '0');
  if (hours >= 120) return t('{days} days', { days });
  if (hours >= 48) return t('{days} d {hours} h', { days, hours: hours % 24 });
  if (hours >= 1) return t('{hours} h {minutes} min', { hours, minutes: padded(minutes) });
  return t('{minutes} min {seconds} s', { minutes, seconds: padded(seconds) });
}

export function leftOrOver(left: number): string {
  return left < 0 ? t('{span} over', { span: span(left) }) : t('{span} left', { span: span(left) });
}

/** Whether every word of the query is in the text, whatever its case and accents. */
export function matches(query: string, text: string): boolean {
  const plain = (words: string) => words.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const searched = plain(text);
  return plain(query)
    .split(/\s+/)
    .every((word) => searched.includes(word));
}
