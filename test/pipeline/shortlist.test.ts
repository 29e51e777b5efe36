import { describe, expect, test } from 'vitest';
import { archiveOf } from '../../shared/clouds/archive.ts';
import { explain, plan, replan, simulate, verify } from '../../shared/index.ts';
import { windowsToPlan } from '../../shared/orbit/shortlist.ts';
import { halfOvercast, slowFleetFile, TRAINS } from '../support/fleets.ts';
import { minutesIn, scatteredTargets, smallMission } from '../support/missions.ts';

const QUICK = { effort: 0.01, threads: 1, forecaster: 'persistence' };
const placeOf = ({ satellite, target, start }) => ({ satellite, target, start });

describe.each([
  ['simple', {}],
  ['real', slowFleetFile().satelliteDefaults],
])('with a shortlist, %s satellites', async (_, satelliteDefaults) => {
  const file = {
    satellites: TRAINS,
    satelliteDefaults,
    targets: scatteredTargets(12),
    groundStations: slowFleetFile().groundStations,
  };
  const shortlisted = (more = {}) => smallMission({ ...file, planning: { shortlistMinutes: 300 }, ...more });
  const mission = await shortlisted();
  const isListed = ({ satellite, target }) =>
    windowsToPlan(mission).some(
      (window) => TRAINS[window.satellite].id === satellite && mission.targets[window.target].id === target,
    );
  const ofAllPasses = await plan(await smallMission(file), QUICK);
  const unlisted = ofAllPasses.observations.filter((each) => !isListed(each));

  test('plan on it, and fly a lock that is not on it', async () => {
    const lock = placeOf(unlisted[0]);
    const locked = await shortlisted({ locks: [lock] });
    const schedule = await plan(locked, QUICK);
    expect(verify(locked, schedule).valid).toBe(true);
    expect(schedule.observations.length).toBeGreaterThan(10);
    expect(schedule.observations.filter((each) => !isListed(each)).map(placeOf)).toEqual([lock]);
  });

  test('keep the observations of a schedule that was made without it', async () => {
    expect(unlisted.length).toBeGreaterThan(1);
    const frames = archiveOf(halfOvercast(-60, 0));
    const revised = await replan(mission, { ...QUICK, frames, at: minutesIn(0), schedule: ofAllPasses });
    expect(revised.changes.filter(({ reason }) => /window|cannot be flown/.test(reason))).toEqual([]);
    expect(revised.observations.filter((each) => !isListed(each)).length).toBeGreaterThan(0);
  });

  test('an order with a free pass is told of the shortlist, and not to replan', async () => {
    const [{ summary }] = await explain(mission, { schedule: { observations: [] }, targets: ['T1'] });
    expect(summary).toMatch(/there is room for it.*Lower planning.shortlistMinutes, or lock it/);
  });

  test('backtest such a schedule', async () => {
    const options = { frames: archiveOf(halfOvercast(-60, 300)), everyMinutes: 150, hindsight: true };
    const { proactive, hindsight } = await simulate(mission, { ...QUICK, ...options, schedule: ofAllPasses });
    expect(proactive.schedule.observations.map(placeOf)).toEqual(ofAllPasses.observations.map(placeOf));
    expect(verify(mission, hindsight.schedule).valid).toBe(true);
  });
});
