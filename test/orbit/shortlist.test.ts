import { expect, test } from 'vitest';
import { groupBy } from '../../shared/mission/groups.ts';
import { findApproaches } from '../../shared/orbit/approaches.ts';
import { limitsOf } from '../../shared/orbit/limits.ts';
import { createPropagator } from '../../shared/orbit/propagator.ts';
import { passesToWeigh, shortlistSpanMs, windowsToPlan } from '../../shared/orbit/shortlist.ts';
import { siteAt } from '../../shared/orbit/site.ts';
import { SiteIndex } from '../../shared/orbit/site-index.ts';
import { angleRad, unit } from '../../shared/orbit/vector.ts';
import { findWindows } from '../../shared/orbit/windows.ts';
import { createRandom } from '../../shared/planning/random.ts';
import { TRAINS } from '../support/fleets.ts';
import { minutesIn, orbit, SATELLITES, scatteredTargets, smallMission } from '../support/missions.ts';

const random = createRandom(4);
const anywhere = () => ({ lat: (Math.asin(2 * random() - 1) * 180) / Math.PI, lon: 360 * random() - 180 });
const shortlisted = (overrides = {}) =>
  smallMission({ satellites: TRAINS, planning: { shortlistMinutes: 300 }, ...overrides });
const served = (windows) => [...new Set(windows.map(({ target }) => target))].sort();

test('the index finds each site within an angle once, at the poles and across the antimeridian too', () => {
  const sites = Array.from({ length: 3000 }, () => siteAt(anywhere()));
  const index = new SiteIndex(sites);
  const edges = [90, 86, 0, -40, -90].flatMap((lat) => [180, -179].map((lon) => ({ lat, lon })));
  for (const place of [...edges, ...Array.from({ length: 20 }, anywhere)]) {
    const centre = unit(siteAt(place).positionKm);
    for (const radiusRad of [0.1, 0.7, 2]) {
      const within = [...sites.keys()].filter((site) => angleRad(centre, sites[site].positionKm) <= radiusRad);
      expect(index.near(centre, radiusRad).sort((a, b) => a - b)).toEqual(within);
    }
  }
});

test('every window anywhere on the globe has one closest approach', async () => {
  const mission = await smallMission({
    satellites: [SATELLITES[0], { id: 'inclined', orbit: orbit({ inclinationDeg: 45, semiMajorAxisKm: 7500 }) }],
    satelliteDefaults: { maxOffNadirDeg: 45 },
    targets: Array.from({ length: 2000 }, (_, id) => ({ id, ...anywhere() })),
  });
  const index = new SiteIndex(mission.targets.map(siteAt));
  for (const [satellite, craft] of mission.satellites.entries()) {
    const times = mission.targets.map(() => []);
    findApproaches(index, createPropagator(craft), limitsOf(mission, craft), mission, (place, timeMs) =>
      times[index.order[place]].push(timeMs),
    );
    const counts = findWindows(mission, [satellite]).map(
      ({ target, startMs, endMs }) => times[target].filter((at) => at > startMs - 3e5 && at < endMs + 3e5).length,
    );
    expect(counts.length).toBeGreaterThan(200);
    expect(new Set(counts)).toEqual(new Set([1]));
  }
});

test('a shortlist keeps a true window of each order in each span, and a long one', async () => {
  const mission = await shortlisted({ satelliteDefaults: { maxOffNadirDeg: 40 } });
  const [all, kept] = [findWindows(mission), windowsToPlan(mission)];
  expect(all).toEqual(expect.arrayContaining(kept));
  expect([served(kept), kept.length]).toEqual([served(all), mission.targets.length]);
  expect(all.length).toBeGreaterThan(5 * kept.length);
  const lengthOf = ({ startMs, endMs }) => endMs - startMs;
  const ofTarget = groupBy(all, ({ target }) => target);
  for (const window of kept)
    expect(lengthOf(window)).toBeGreaterThan(0.8 * Math.max(...ofTarget.get(window.target).map(lengthOf)));
});

test("an order's own times and limits, and an outage, decide which of its passes is kept", async () => {
  const own = [{ notBefore: minutesIn(200) }, { notAfter: minutesIn(60) }, { maxOffNadirDeg: 12 }, { maxGsdM: 1.5 }];
  const mission = await shortlisted({
    satellites: TRAINS.map((craft, at) => ({
      ...craft,
      sensor: { swathKm: 10, gsdM: at % 4 === 2 ? 1 : 3 },
      unavailable: at % 4 === 1 ? [{ start: minutesIn(0), end: minutesIn(300) }] : [],
    })),
    satelliteDefaults: { maxOffNadirDeg: 45 },
    targets: scatteredTargets(80).map((target, at) => ({ ...target, ...own[at % own.length] })),
  });
  const isUsable = ({ satellite, target, startMs, endMs }) => {
    const { notBefore = 0, notAfter = Infinity } = mission.targets[target];
    return satellite % 4 !== 1 && startMs >= notBefore && endMs <= notAfter;
  };
  const possible = served(findWindows(mission).filter(isUsable));
  expect(possible.length).toBeGreaterThan(60);
  expect(served(windowsToPlan(mission).filter(isUsable))).toEqual(possible);
});

test("one order's shortlist does not depend on the others, and twins on one track share the orders", async () => {
  const mission = await shortlisted({ satellites: ['one', 'two'].map((id) => ({ ...SATELLITES[1], id })) });
  const kept = windowsToPlan(mission);
  expect(windowsToPlan(mission, [3, 7, 20])).toEqual(kept.filter(({ target }) => [3, 7, 20].includes(target)));
  for (const satellite of [0, 1])
    expect(kept.filter((window) => window.satellite === satellite).length).toBeGreaterThan(kept.length / 4);
});

test('an area and a high orbit keep all their passes', async () => {
  const geometry = {
    type: 'Polygon',
    coordinates: [
      [
        [11, 45],
        [12, 45],
        [12, 46],
        [11, 45],
      ],
    ],
  };
  const mission = await shortlisted({
    satellites: [...TRAINS, { id: 'high', orbit: orbit({ semiMajorAxisKm: 12_000, raanDeg: 210 }) }],
    satelliteDefaults: { sensor: { swathKm: 10, gsdM: 1 } },
    targets: [{ id: 'lake', geometry }, ...scatteredTargets(5)],
  });
  for (const isWhole of [({ target }) => target === 0, ({ satellite }) => satellite === TRAINS.length]) {
    const all = findWindows(mission).filter(isWhole);
    expect(all.length).toBeGreaterThan(2);
    expect(windowsToPlan(mission).filter(isWhole)).toEqual(all);
  }
});

test.each([
  [12, 3000, 0, 36_000],
  [6, 200_000, 0, 1_200_000],
  [150, 19_000, 10, 2_736_000],
  [1000, 200_000, 120, 2_400_000],
])('%i satellites with %i orders get a span of %i minutes', async (satellites, targets, minutes, passes) => {
  const small = await smallMission({ durationHours: 24 });
  const mission = {
    ...small,
    satellites: Array(satellites).fill(small.satellites[0]),
    targets: Array(targets).fill(small.targets[0]),
  };
  expect([shortlistSpanMs(mission) / 60_000, passesToWeigh(mission)]).toEqual([minutes, passes]);
});
