import { bySatellite, groupBy } from '../../mission/groups.ts';
import { overlapOf, without } from '../../mission/intervals.ts';
import { keepsImages, type Mission } from '../../mission/mission.ts';
import { isSame, type ObservationInput, type ScheduleInput } from '../../mission/schedule.ts';
import { type Contact, firstContact } from '../../orbit/contacts.ts';
import type { Problem } from '../../planning/problem.ts';
import type { Slot } from '../../planning/timeline.ts';
import type { Flight } from '../../spacecraft/flight.ts';
import { dueOf, Pointer } from '../../spacecraft/real.ts';
import { type AntennaRequest, shareAntennas } from '../../spacecraft/resources/antennas.ts';
import type { StoredImage } from '../../spacecraft/resources/deliveries.ts';
import { type Commanded, imagesOnBoard, storedAt } from '../../spacecraft/resources/on-board.ts';

/** An image, with the names by which a schedule knows it. */
export interface NamedImage extends StoredImage {
  target: string;
  start: string;
  /** Whether it was on board when the mission began. */
  isCarried: boolean;
}

/** What a real spacecraft has been told so far, and the antennas that it may use from then on. */
export interface OnBoard extends Commanded {
  shots: Slot[];
  images: NamedImage[];
  antennas: Contact[];
  /** The images whose deletion the schedule in force does not hold yet. */
  newlyDeleted: NamedImage[];
}

/** A fixed observation, as it is on board. */
export interface Fixture {
  slot: Slot;
  observation: ObservationInput;
  isWasted: boolean;
}

const msOf = (time: string | null | undefined): number => (time ? Date.parse(time) : Infinity);

/** A planned observation's image. */
export function imageOf(flight: Flight, slot: Slot, observation: ObservationInput): NamedImage {
  return {
    target: observation.target,
    start: observation.start,
    isCarried: false,
    readyMs: slot.endMs,
    sizeMB: ((slot.endMs - slot.startMs) * flight.craft.imagingMBs) / 1000,
    dueMs: dueOf(flight, slot.dueMs),
    worth: observation.expectedProfit ?? 0,
    statedMs: msOf(observation.deliveredAt),
    deletedMs: Infinity,
  };
}

/** An image, with when the schedule in force deletes it. */
interface Held {
  image: NamedImage;
  deletedAt: string | null | undefined;
  isWasted: boolean;
}

/** What was on board when the mission began. `initialMB` is one image with no name, which goes down last. */
function carriedImagesOf(
  mission: Mission,
  satellite: number,
  flight: Flight,
  schedule: ScheduleInput,
  wasted: readonly ObservationInput[],
): Held[] {
  const { id, storage, onBoard = [] } = mission.satellites[satellite];
  const common = { isCarried: true, readyMs: mission.startMs, deletedMs: Infinity };
  const named = onBoard.map(({ target, start, sizeMB, deliverBy }): Held => {
    const isThis = (other: ObservationInput): boolean => isSame(other, { satellite: id, target, start });
    const [stated, isWasted] = [schedule.carriedImages?.find(isThis), wasted.some(isThis)];
    const image = {
      ...{ ...common, target, start, sizeMB },
      dueMs: isWasted ? Infinity : dueOf(flight, msOf(deliverBy)),
      // It has waited longest, so it goes before any new image that has no deadline.
      worth: Number.MAX_SAFE_INTEGER,
      statedMs: msOf(stated?.deliveredAt),
    };
    return { image, deletedAt: stated?.deletedAt, isWasted };
  });
  const nameless = {
    target: '',
    start: '',
    sizeMB: storage?.initialMB ?? 0,
    dueMs: Infinity,
    worth: -1,
    statedMs: Infinity,
  };
  return [...named, { image: { ...common, ...nameless }, deletedAt: null, isWasted: false }];
}

/**
 * Brings the storage to what telemetry showed. What is more than was worked out is data with no name, which goes down
 * last. What is less comes off such data, but never off an image, which keeps its room until it has been sent.
 */
function matchReading(commanded: Omit<OnBoard, 'antennas' | 'newlyDeleted'>): void {
  const { reading } = commanded.flight;
  const nameless = commanded.images.find(({ start }) => !start);
  if (reading?.storedMB === undefined || !nameless) return;
  const moreMB = reading.storedMB - storedAt(commanded, reading.atMs);
  if (moreMB > 0) commanded.images.push({ ...nameless, readyMs: reading.atMs, sizeMB: moreMB });
  else nameless.sizeMB -= Math.min(-moreMB, imagesOnBoard(commanded, reading.atMs).get(nameless) ?? 0);
}

/** Deletes, with the first command that can reach the satellite, each wasted image of which nothing has been sent. */
function deleteWasted(mission: Mission, satellite: number, commanded: Commanded, wasted: readonly NamedImage[]): void {
  const { openMs } = commanded;
  if (wasted.length === 0 || openMs >= mission.endMs) return;
  const reachedMs = mission.groundStations
    ? firstContact(mission, mission.satellites[satellite], { startMs: openMs, endMs: mission.endMs })?.startMs
    : openMs;
  const leftMB = imagesOnBoard(commanded, openMs);
  // After a change of data rates, an image that went down as commanded can seem to be on board still.
  const unsent = wasted.filter((image) => leftMB.get(image) === image.sizeMB && image.statedMs > openMs);
  for (const image of unsent) image.deletedMs = reachedMs ?? Infinity;
}

function downlinksOf({ downlinks = [] }: ScheduleInput, id: string): Contact[] {
  return downlinks
    .filter(({ satellite }) => satellite === id)
    .map(({ station, start, end }) => ({ station, startMs: Date.parse(start), endMs: Date.parse(end) }))
    .sort((a, b) => a.startMs - b.startMs);
}

/** What a real spacecraft has been told to do before `openMs`. */
export function commandedOf(
  mission: Mission,
  satellite: number,
  flight: Flight,
  schedule: ScheduleInput,
  fixtures: readonly Fixture[],
  openMs: number,
  wastedEarlier: readonly ObservationInput[] = [],
): Omit<OnBoard, 'antennas'> {
  const { id, lastObservation: last } = mission.satellites[satellite];
  const before = last && {
    ...last,
    startMs: last.endMs,
    satellite,
    target: -1,
    opportunity: -1,
    orbit: -1,
    isFixed: true,
  };
  const taken = fixtures.map(({ slot, observation, isWasted }): Held => {
    if (isWasted) slot.dueMs = undefined;
    return { image: imageOf(flight, slot, observation), deletedAt: observation.deletedAt, isWasted };
  });
  const held = keepsImages(flight.craft)
    ? [...carriedImagesOf(mission, satellite, flight, schedule, wastedEarlier), ...taken]
    : [];
  for (const { image, deletedAt, isWasted } of held) {
    if (isWasted) image.worth = 0;
    if (msOf(deletedAt) < openMs) image.deletedMs = msOf(deletedAt);
  }
  const commanded = {
    flight,
    pointer: new Pointer(flight),
    shots: [...(before ? [before] : []), ...fixtures.map(({ slot }) => slot)].sort((a, b) => a.startMs - b.startMs),
    images: held.map(({ image }) => image),
    downlinks: overlapOf(downlinksOf(schedule, id), [{ startMs: mission.startMs, endMs: openMs }]),
    openMs,
  };
  matchReading(commanded);
  const wasted = held.filter(({ isWasted, image }) => isWasted && image.deletedMs === Infinity);
  deleteWasted(
    mission,
    satellite,
    commanded,
    wasted.map(({ image }) => image),
  );
  const isNew = ({ image, deletedAt }: Held): boolean =>
    image.deletedMs < Infinity && image.deletedMs !== msOf(deletedAt);
  return { ...commanded, newlyDeleted: wasted.filter(isNew).map(({ image }) => image) };
}

/**
 * A guess at what each satellite will image: every order once, shared among its passes, and half of each pass over an
 * area. An order above the lowest tier is allowed for on each of its passes, since no guess may cost it its downlink.
 */
function arrivalsOf({ targets }: Mission, problem: Problem, openMs: readonly number[]): AntennaRequest['arrivals'][] {
  const lowest = targets.reduce((least, { tier = 0 }) => Math.min(least, tier), Infinity);
  const arrivals = problem.crafts.map((): AntennaRequest['arrivals'][number][] => []);
  for (const { satellite, target, earliestMs, latestMs, durationMs } of problem.opportunities) {
    if (latestMs < openMs[satellite] || !problem.flights?.[satellite]?.contacts.length) continue;
    const { tier = 0, stereo } = targets[target];
    const images = tier > lowest ? (stereo?.views ?? 1) : 1 / problem.ofTarget[target].length;
    const imagingMs = durationMs > 0 ? images * durationMs : (latestMs - earliestMs) / 2;
    arrivals[satellite].push({
      timeMs: latestMs,
      sizeMB: (imagingMs * problem.crafts[satellite].imagingMBs) / 1000,
      hasDeadline: problem.deliverByMs?.[target] !== undefined,
      priority: tier - lowest,
    });
  }
  return arrivals;
}

function requestOf(
  commanded: Commanded,
  planned: readonly Contact[],
  arrivals: AntennaRequest['arrivals'],
): AntennaRequest {
  const { flight, downlinks, openMs } = commanded;
  const { unavailable, downlinkMBs = 0, storage } = flight.craft;
  const contacts = without(overlapOf(flight.contacts, [{ startMs: openMs, endMs: flight.endMs }]), unavailable);
  const waiting = [...imagesOnBoard(commanded, openMs)].map(([{ dueMs }, sizeMB]) => ({
    timeMs: openMs,
    sizeMB,
    hasDeadline: dueMs < Infinity,
  }));
  const atItsStation = (downlink: Contact): Contact[] => contacts.filter(({ station }) => station === downlink.station);
  return {
    contacts,
    commanded: downlinks,
    held: planned.flatMap((downlink) => overlapOf([downlink], atItsStation(downlink))),
    downlinkMBs,
    capacityMB: storage?.capacityMB ?? Infinity,
    arrivals: [...waiting, ...arrivals.toSorted((a, b) => a.timeMs - b.timeMs)],
  };
}

/** For each real spacecraft: what is commanded before its `openMs`, and its share of the antennas from then on. */
export function onBoardOf(
  mission: Mission,
  problem: Problem,
  schedule: ScheduleInput,
  fixtures: readonly Fixture[],
  frozenUntilMs: readonly number[],
  wastedEarlier: readonly ObservationInput[] = [],
): (OnBoard | undefined)[] {
  if (!problem.flights?.some(Boolean)) return [];
  // Another tool's schedule may say nothing of downlinks. They are then planned from the start.
  const statesDownlinks = schedule.downlinks !== undefined || schedule.missionHash !== undefined;
  const openMs = frozenUntilMs.map((untilMs) =>
    statesDownlinks ? Math.max(mission.startMs, Math.min(mission.endMs, untilMs)) : mission.startMs,
  );
  const [fixturesOf, downlinks] = [
    groupBy(fixtures, ({ slot }) => slot.satellite),
    bySatellite(schedule.downlinks ?? []),
  ];
  const schedules = mission.satellites.map(({ id }) => ({ ...schedule, downlinks: downlinks.get(id) }));
  const all = problem.flights.map((flight, at) => {
    const own = fixturesOf.get(at) ?? [];
    return flight && commandedOf(mission, at, flight, schedules[at], own, openMs[at], wastedEarlier);
  });
  const arrivals = arrivalsOf(mission, problem, openMs);
  const antennas = shareAntennas(
    all.map((own, at) => own && requestOf(own, downlinksOf(schedules[at], mission.satellites[at].id), arrivals[at])),
  );
  return all.map((own, satellite) => own && { ...own, antennas: antennas[satellite] });
}
