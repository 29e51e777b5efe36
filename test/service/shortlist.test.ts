import { expect, test } from 'vitest';
import { parseMission } from '../../shared/index.ts';
import { windowsToPlan } from '../../shared/orbit/shortlist.ts';
import { checkLimits } from '../../shared/service/missions/limits.ts';
import { TRAINS } from '../support/fleets.ts';
import { missionFile, scatteredTargets } from '../support/missions.ts';
import { cloudedStart, KEYS, readJson, soundRevisions, startService } from './support.ts';

const FILE = missionFile({ satellites: TRAINS, planning: { shortlistMinutes: 120 } });

test('the workflow shortlists the passes once, and plans, repairs and replans on them', async () => {
  const service = startService();
  const shortlists = [];
  service.around.windows = (event, handler) => {
    if (event.next === 'shortlist') shortlists.push(event.task.missionVersion);
    return handler(event);
  };
  await service.putMission(FILE);
  await service.putFrame(cloudedStart());
  expect(shortlists).toHaveLength(1);

  const edited = { ...FILE, targets: [...FILE.targets, { id: 'urgent', lat: 46, lon: 12, profit: 100 }] };
  await service.putMission(edited);
  await soundRevisions(service.store);
  const mission = await parseMission(edited);
  const listed = windowsToPlan(mission).map(
    ({ satellite, target }) => `${TRAINS[satellite].id} ${mission.targets[target].id}`,
  );
  const { observations } = await readJson(service.store, KEYS.latest);
  expect(observations.map(({ target }) => target)).toContain('urgent');
  expect(listed).toEqual(expect.arrayContaining(observations.map(({ satellite, target }) => `${satellite} ${target}`)));
});

test('the largest fleet is taken only with its shortlist', async () => {
  const small = await parseMission(missionFile({ durationHours: 24, targets: scatteredTargets(1) }));
  const mission = {
    ...small,
    satellites: Array(1000).fill(small.satellites[0]),
    targets: Array(200_000).fill(small.targets[0]),
  };
  expect(() => checkLimits(mission)).not.toThrow();
  const whole = { ...mission, planning: { ...mission.planning, shortlistMinutes: 0 } };
  expect(() => checkLimits(whole)).toThrow('200,000,000 passes to weigh');
});
