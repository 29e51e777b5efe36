import { WGS72_MU_KM3_S2, WGS72_RADIUS_KM } from '../mission/mean-elements.ts';
import type { Interval } from '../mission/time.ts';
import { EPHEMERIS_STEP_MS } from './ephemeris.ts';
import { type Limits, widestLookDeg } from './limits.ts';
import type { PoseAt } from './propagator.ts';
import type { Site } from './site.ts';
import { SiteIndex } from './site-index.ts';
import { angleRad, length, RAD_PER_DEG, unit } from './vector.ts';
import { createScanner } from './visibility.ts';

/** A longest interval in which one site is within the limits. */
export interface Pass extends Interval {
  site: number;
}

const POLAR_RADIUS_KM = 6356;
/** Covers the 0.19° between the geodetic and the geocentric vertical, and a step's change in height. */
const PAD_RAD = 0.3 * RAD_PER_DEG;

/** The greatest angle, at the Earth's centre, between the satellite and a site that it can see. */
export function reachRad(radiusKm: number, limits: Limits): number {
  const ratio = radiusKm / POLAR_RADIUS_KM;
  const elevation = limits.minElevationDeg * RAD_PER_DEG - PAD_RAD;
  const byElevation = Math.acos(Math.cos(elevation) / ratio) - elevation;
  const offNadir = widestLookDeg(limits) * RAD_PER_DEG;
  const sine = ratio * Math.sin(offNadir);
  return Math.min(byElevation, sine < 1 ? Math.asin(sine) - offNadir : Infinity) + PAD_RAD;
}

/** With more sites than this, one is nearly always close, and to look for the nearest would cost more than it saves. */
const FEW_SITES = 16;
const EARTH_RAD_S = 7.3e-5;

/** The most that a satellite's ground point can move in a step: at the speed of escape, against the Earth's turn. */
function mostRadPerStep(lowestRadiusKm: number): number {
  return ((Math.sqrt((2 * WGS72_MU_KM3_S2) / lowestRadiusKm ** 3) + EARTH_RAD_S) * EPHEMERIS_STEP_MS) / 1000;
}

/** Makes a function that finds one satellite's passes over all the sites, in the order in which they open. */
export function createPassFinder(sites: readonly Site[]): (poseAt: PoseAt, limits: Limits, within: Interval) => Pass[] {
  const index = new SiteIndex(sites);
  return (poseAt, limits, { startMs, endMs }) => {
    let [lowestKm, topKm] = [Infinity, 0];
    for (let timeMs = startMs; timeMs < endMs; timeMs += EPHEMERIS_STEP_MS) {
      const heightKm = length(poseAt(timeMs).positionKm) - WGS72_RADIUS_KM;
      lowestKm = Math.min(lowestKm, heightKm);
      topKm = Math.max(topKm, heightKm);
    }
    const stepRad = mostRadPerStep(WGS72_RADIUS_KM + lowestKm);
    const widestRad = reachRad(WGS72_RADIUS_KM + topKm, limits) + stepRad;
    /** How many steps from a time certainly have no site within reach. */
    function idleSteps(timeMs: number): number {
      if (sites.length === 0 || sites.length > FEW_SITES) return 0;
      const { positionKm } = poseAt(timeMs);
      const nearestRad = Math.min(...sites.map((site) => angleRad(positionKm, site.positionKm)));
      return Math.floor((nearestRad - widestRad) / stepRad);
    }
    const scannerFor = createScanner(poseAt, limits, 0.9 * lowestKm);
    const passes: Pass[] = [];
    const latest = new Array<Pass | undefined>(sites.length);

    for (let fromMs = startMs; fromMs < endMs; fromMs += EPHEMERIS_STEP_MS) {
      const idle = idleSteps(fromMs);
      if (idle > 0) {
        fromMs += (idle - 1) * EPHEMERIS_STEP_MS;
        continue;
      }
      const toMs = Math.min(endMs, fromMs + EPHEMERIS_STEP_MS);
      const [from, middle, to] = [poseAt(fromMs), poseAt((fromMs + toMs) / 2), poseAt(toMs)];
      const highestKm = Math.max(length(from.positionKm), length(to.positionKm));
      const radiusRad = reachRad(highestKm, limits) + 0.55 * angleRad(from.positionKm, to.positionKm);
      const bestSunRad = Math.PI / 2 - angleRad(middle.positionKm, middle.sun) + radiusRad + PAD_RAD;
      if (bestSunRad < limits.minSunElevationDeg * RAD_PER_DEG) continue;

      const scan = scannerFor(fromMs, toMs);
      for (const site of index.near(unit(middle.positionKm), radiusRad)) {
        scan(sites[site], (openMs, closeMs) => {
          const open = latest[site];
          if (open?.endMs === openMs) open.endMs = closeMs;
          else {
            latest[site] = { site, startMs: openMs, endMs: closeMs };
            passes.push(latest[site]);
          }
        });
      }
    }
    return passes.sort((a, b) => a.startMs - b.startMs || a.site - b.site);
  };
}
