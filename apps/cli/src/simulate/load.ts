import { dirname, resolve } from 'node:path';
import { readYamlFile } from '@talkpath/documents';
import { readVoice } from '@talkpath/recordings';
import { type Scenario, scenarioSchema } from '@talkpath/simulator';
import { type SystemPlan, systemPlanSchema } from '@talkpath/system-plan';

export interface LoadedScenario {
  scenario: Scenario;
  plan: SystemPlan;
  recordings: Map<string, Uint8Array[]>;
}

/** Reads a scenario and the files that it names. */
export function loadScenario(file: string): LoadedScenario {
  const scenario = readYamlFile(file, scenarioSchema);
  const beside = (name: string) => resolve(dirname(file), name);
  const plan = scenario.plan ?? readYamlFile(beside(scenario.planFile ?? ''), systemPlanSchema);
  const spoken = new Set(
    [...scenario.script, ...(scenario.p25?.script ?? [])].flatMap(({ say }) => say ?? []),
  );
  return {
    scenario,
    plan,
    recordings: new Map([...spoken].map((name) => [name, readVoice(beside(name)).halves])),
  };
}
