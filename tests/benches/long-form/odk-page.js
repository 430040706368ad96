// Runs in the browser: opens the XForm in ODK's engine and edits it, timing each step.
/* global fetch, performance */

const OPENINGS = 7;

async function measure() {
  const { loadForm } = await import('./engine.js');
  const [form, edits] = [await (await fetch('form.xml')).text(), await (await fetch('edits.json')).json()];
  const found = { open: [], again: [], edit: [], sums: [] };
  let root;
  for (let round = 0; round < OPENINGS; round += 1) {
    const start = performance.now();
    const loaded = await loadForm(form);
    const isLoaded = performance.now();
    ({ root } = loaded.createInstance());
    found.open.push(performance.now() - start);
    found.again.push(performance.now() - isLoaded);
  }
  const [all, total] = root.currentState.children;
  const nodes = new Map(all.currentState.children.map((it) => [it.currentState.reference.split('/').at(-1), it]));
  for (const [id, value] of edits) {
    const start = performance.now();
    nodes.get(id).setValue(String(value));
    found.sums.push(total.currentState.instanceValue);
    found.edit.push(performance.now() - start);
  }
  const those = (test) => [...nodes].filter(([, node]) => test(node)).map(([id]) => id);
  return {
    ...found,
    shown: those((node) => node.currentState.relevant),
    wrong: those((node) => node.validationState.violation),
  };
}

const result = await measure().catch((error) => ({ error: String(error) }));
await fetch('result', { method: 'POST', body: JSON.stringify(result) });
