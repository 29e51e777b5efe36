import { groupBy } from '../../mission/groups.ts';
import { countUpTo } from '../../mission/sorted.ts';
import { HOUR_MS } from '../../mission/time.ts';
import { type CoverField, coverBetween, coverOn, type Place } from './cover-field.ts';

/** What is known of a weather model's run without reading its clouds. */
export interface RunInfo {
  /** `gfs`, `ecmwf`, or another name that stays the same from run to run. */
  readonly model: string;
  /** When the run began. For a forecast that says only when it was fetched, that time. */
  readonly runMs: number;
  /** When it could first be had. */
  readonly availableMs: number;
  /** The times that it forecasts, in rising order. */
  readonly times: readonly number[];
}

/** One run's forecast of the whole atmosphere's cloud cover. */
export interface ModelRun extends RunInfo {
  /** One for each of `times`. */
  readonly fields: readonly CoverField[];
  /** From 0 to 1, interpolated in place and time; null outside the run's times or grid, and where it has no data. */
  coverAt(place: Place, timeMs: number): number | null;
}

/** Steps further apart than this say nothing of the hours between them. */
export const LONGEST_STEP_MS = 12 * HOUR_MS;

export function createRun({ model, runMs, availableMs, times }: RunInfo, fields: readonly CoverField[]): ModelRun {
  function coverAt(place: Place, timeMs: number): number | null {
    const step = countUpTo(times, timeMs) - 1;
    if (times[step] === timeMs) return coverOn(fields[step], place);
    const gapMs = times[step + 1] - times[step];
    if (!(gapMs <= LONGEST_STEP_MS)) return null;
    return coverBetween(fields[step], fields[step + 1], (timeMs - times[step]) / gapMs, place);
  }
  return { model, runMs, availableMs, times, fields, coverAt };
}

/** Groups the parts of runs, such as the files of their steps, by run. */
export function byRun<Part extends Pick<RunInfo, 'model' | 'runMs'>>(parts: readonly Part[]): Part[][] {
  return [...groupBy(parts, ({ runMs, model }) => `${runMs} ${model}`).values()];
}

/** A run is available when the last of its parts is. */
export function joinedInfo(parts: readonly RunInfo[]): RunInfo {
  const [{ model, runMs }] = parts;
  const times = [...new Set(parts.flatMap((part) => part.times))].sort((a, b) => a - b);
  return { model, runMs, availableMs: Math.max(...parts.map((part) => part.availableMs)), times };
}

/** One run from its parts. Of two fields of one time, the first is kept. */
export function joinedRun(parts: readonly ModelRun[]): ModelRun {
  const steps = parts.flatMap(({ times, fields }) => times.map((timeMs, at) => [timeMs, fields[at]] as const));
  const [info, fields] = [joinedInfo(parts), new Map(steps.toReversed())];
  return createRun(
    info,
    info.times.map((timeMs) => fields.get(timeMs) as CoverField),
  );
}
