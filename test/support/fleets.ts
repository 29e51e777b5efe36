import fc from 'fast-check';
import { createRandom } from '../../shared/planning/random.ts';
import { framesBetween } from './frames.ts';
import { CLOUDS, minutesIn, missionFile, SATELLITES, scatteredTargets } from './missions.ts';

/** A second satellite close behind each of `SATELLITES`, so that the two want the same antenna at once. */
const FOLLOWERS = SATELLITES.map(({ id, orbit: { elements } }) => ({
  id: `${id}2`,
  orbit: { elements: { ...elements, meanAnomalyDeg: (elements.meanAnomalyDeg + 354) % 360 } },
}));

/** Two that every orbit passes, and one in the middle of the targets. */
export const STATIONS = [
  { id: 'north', lat: 80, lon: 15 },
  { id: 'south', lat: -75, lon: 0, minElevationDeg: 5 },
  { id: 'home', lat: 46, lon: 12, minElevationDeg: 20 },
];

const SLEWS = [
  { maxRateDegS: 4, accelDegS2: 0.5, settleS: 2 },
  { maxRateDegS: 1.2, accelDegS2: 0.1 },
  [
    { deg: 0, seconds: 3 },
    { deg: 10, seconds: 8 },
    { deg: 60, seconds: 25 },
  ],
];

/** Each of the real spacecraft's groups of fields, or else the paper's rule, from tight to loose. */
function anyCraft(pick) {
  const sensor = { swathKm: pick([15, 40]), gsdM: 1 };
  const battery = { capacityWh: 100, minWh: 40, solarW: pick([112, 200]), idleW: 60, slewW: 150, downlinkW: 90 };
  return {
    ...pick([{}, { sensor }, { sensor: { ...sensor, scanKmS: pick([2, 6.8]) } }]),
    ...pick([{}, { maxOffNadirDeg: 25 }, { maxOffNadirDeg: 45 }]),
    ...pick([{}, ...SLEWS.map((slew) => ({ slew }))]),
    ...pick([{}, { storage: { capacityMB: 3000, initialMB: 1200 } }, { storage: { capacityMB: 20_000 } }]),
    ...pick([{}, { downlinkMBs: 3 }, { downlinkMBs: 40 }, { downlinkMBs: 12, downlinkWhileImaging: false }]),
    ...pick([{}, { battery }, { battery: { ...battery, initialWh: 80 } }]),
    ...pick([{}, { memoryMB: 1e6, energyJ: 1e8 }]),
  };
}

function anyOrder(target, pick, kinds) {
  const { lat, lon, ...placeless } = target;
  const ring = [
    [lon, lat],
    [lon + 0.7, lat + 0.1],
    [lon + 0.4, lat + 0.5],
  ];
  const ofKind = {
    point: target,
    repeat: { ...target, repeat: { everyHours: 1.5, ...pick([{}, { count: 2 }]) } },
    stereo: { ...target, stereo: { views: pick([2, 3]), minConvergenceDeg: 12, maxConvergenceDeg: 45 } },
    area: { ...placeless, geometry: { type: 'Polygon', coordinates: [[...ring, ring[0]]] } },
  };
  const limits = [{ maxOffNadirDeg: 20 }, { maxGsdM: 1.2 }, { minSunElevationDeg: 45 }, { maxCloudCover: 0.3 }];
  return {
    ...ofKind[pick(kinds)],
    durationS: pick([2.5, 10]),
    ...pick([{}, {}, {}, {}, ...limits]),
    ...pick([{}, {}, {}, { deliverBy: minutesIn(pick([50, 130, 245])) }]),
    ...pick([{}, {}, {}, {}, { tier: pick([-1, 1]) }]),
  };
}

/** Random fleets that mix the paper's satellite with real ones, and random orders of some kinds. */
export const anyFleetFile = (kinds) =>
  fc.nat(1e6).map((seed) => {
    const random = createRandom(seed, 3);
    const pick = (list) => list[Math.floor(list.length * random())];
    const satellites = [...SATELLITES, pick(FOLLOWERS)].map((each) => ({ ...each, ...anyCraft(pick) }));
    const booked = satellites.flatMap(({ id }) =>
      STATIONS.map((station) => {
        const minutes = 200 * random();
        return { satellite: id, station: station.id, start: minutesIn(minutes), end: minutesIn(minutes + 110) };
      }),
    );
    return missionFile({
      satellites,
      satelliteDefaults: {},
      targets: scatteredTargets(pick([5, 25, 40]), seed).map((target) => anyOrder(target, pick, kinds)),
      groundStations: STATIONS,
      ...pick([{}, {}, { contacts: booked }]),
      planning: { leadMinutes: pick([0, 10]), retryCloudy: pick([true, false]) },
    });
  });

/** Three staring satellites that take images faster than they can send them, for orders of several kinds. */
export function slowFleetFile(overrides = {}) {
  const [first, second, ...points] = scatteredTargets(16);
  return missionFile({
    satelliteDefaults: {
      sensor: { swathKm: 15, gsdM: 1 },
      maxOffNadirDeg: 45,
      slew: SLEWS[0],
      storage: { capacityMB: 6000 },
      downlinkMBs: 2,
      battery: { capacityWh: 100, minWh: 40, solarW: 200, idleW: 60, slewW: 150, downlinkW: 90 },
    },
    targets: [
      { ...first, repeat: { everyHours: 2 } },
      { ...second, stereo: { views: 2, minConvergenceDeg: 12, maxConvergenceDeg: 45 } },
      ...points,
    ],
    groundStations: STATIONS.slice(0, 2),
    clouds: { ...CLOUDS, delayMinutes: 10 },
    ...overrides,
  });
}

/** A clear sky whose northern half turns overcast after half an hour, too late for the first pass to be replanned. */
export const halfOvercast = (fromMinutes, toMinutes) =>
  framesBetween(fromMinutes, toMinutes, (x, y, minutes) => (y < 12 && minutes >= 30 ? 220 : 20) + ((x + y) % 3));

/** Twelve satellites that cross the targets in three trains, a few minutes and a few degrees apart. */
export const TRAINS = SATELLITES.flatMap(({ id, orbit: { elements } }) =>
  [0, 1, 2, 3].map((place) => {
    const [raanDeg, meanAnomalyDeg] = [elements.raanDeg + 2.5 * place - 4, elements.meanAnomalyDeg - 9 * place + 360];
    return { id: `${id}${place}`, orbit: { elements: { ...elements, raanDeg, meanAnomalyDeg: meanAnomalyDeg % 360 } } };
  }),
);
