<!-- The verdict as it stands, the time left to treat, and each criterion with what it still lacks. -->
<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import CircleHelp from '@lucide/svelte/icons/circle-question-mark';
  import CircleX from '@lucide/svelte/icons/circle-x';
  import type { Criterion, ScreeningPanel } from '../api/types';
  import type { Editor } from '../form/editor.svelte';
  import Countdown from '../kit/Countdown.svelte';
  import Protocol from '../kit/Protocol.svelte';
  import { counted } from '../kit/words';
  import FieldLinks from './FieldLinks.svelte';
  import Headline from '../kit/Headline.svelte';

  const { editor, panel }: { editor: Editor; panel: ScreeningPanel } = $props();

  const LOOKS = {
    not_eligible: { tone: 'danger', icon: CircleX, title: 'Not eligible', heading: 'Rules the patient out' },
    unknown: { tone: 'neutral', icon: CircleHelp, title: 'Not known yet', heading: 'Still to settle' },
    eligible: { tone: 'good', icon: CircleCheck, title: 'Eligible', heading: 'Passed' },
  } as const;

  const groups = $derived(
    Object.entries(LOOKS).map(([verdict, look]) => ({
      ...look,
      verdict,
      criteria: panel.criteria.filter((criterion) => criterion.verdict === verdict),
    })),
  );
  const detail = $derived.by(() => {
    const count = groups.find(({ verdict }) => verdict === panel.verdict)?.criteria.length ?? 0;
    const criteria = counted(count, 'criterion', 'criteria');
    return {
      eligible: `All ${criteria} passed.`,
      not_eligible: `${criteria} failed.`,
      unknown: `${criteria} of ${panel.criteria.length} still to settle.`,
    }[panel.verdict];
  });
  const { tone, icon, title } = $derived(LOOKS[panel.verdict]);

  const prefix = ({ exclusion, verdict }: Criterion) => {
    if (verdict === 'eligible') return exclusion ? 'Absent:' : '';
    if (verdict === 'not_eligible') return exclusion ? 'Present:' : 'Not met:';
    return exclusion ? 'Rule out:' : '';
  };
</script>

<Headline {tone} {icon} {title} {detail} />
{#if panel.deadline && panel.verdict !== 'not_eligible'}<Countdown deadline={panel.deadline} />{/if}

{#each groups as { verdict, heading, criteria, tone, icon: Icon } (verdict)}
  {#if criteria.length > 0}
    <div>
      <h3 class="eyebrow">{heading}</h3>
      <ul>
        {#each criteria as criterion (criterion.id)}
          <li class="criterion">
            <span class="toned" data-tone={tone}><Icon /></span>
            <div>
              <span class="soft">{prefix(criterion)}</span>
              {#if !criterion.lacking.some(({ label }) => label === criterion.label)}{criterion.label}{/if}
              <Protocol section={criterion.protocol} />
              {#if criterion.lacking.length > 0}<FieldLinks {editor} fields={criterion.lacking} />{/if}
            </div>
          </li>
        {/each}
      </ul>
    </div>
  {/if}
{/each}

<style>
  .criterion {
    display: flex;
    gap: var(--space-2);
    padding: 5px 0;
  }

  .criterion + .criterion {
    border-top: 1px solid var(--line);
  }

  .toned {
    display: flex;
    padding-top: 1px;
  }
</style>
