// Where each person is. It is held in memory only, so that they come back to the same place after a lock.

import { SvelteMap } from 'svelte/reactivity';
import type { RecordKey } from '../api/types';
import { device } from './device.svelte';

export type Route =
  | { screen: 'subjects' | 'screening-log' | 'sync' | 'administration' }
  | { screen: 'subject'; subject: string }
  | { screen: 'form'; subject: string; record: RecordKey; from?: { record: RecordKey; title: string } };

const places = new SvelteMap<string, Route>();

export function currentRoute(): Route | undefined {
  return places.get(device.person);
}

export function go(route: Route): void {
  places.set(device.person, route);
}

export function openSubject(subject: string): void {
  go({ screen: 'subject', subject });
}

export function openForm(subject: string, record: RecordKey): void {
  go({ screen: 'form', subject, record });
}

export function forgetPlaces(): void {
  places.clear();
}
