import { z } from 'zod';
import { csvText } from '../../../shared/export/csv.ts';
import { InputError } from '../../../shared/mission/input-error.ts';
import { readDocument } from '../../../shared/mission/json.ts';
import { formatTime } from '../../../shared/mission/time.ts';
import { isoText, validate } from '../../../shared/mission/validate.ts';
import { CLOCK_SKEW_MS, clockMs } from '../../../shared/service/runs/clock.ts';
import type { Revision } from '../../../shared/service/schedules/revisions.ts';
import { fromJson } from '../../../shared/service/storage/records.ts';
import type { CommandChange } from '../../../shared/service/uplinks/commands.ts';
import { confirm } from '../../../shared/service/uplinks/confirmations.ts';
import { type NextUplink, nextUplinks } from '../../../shared/service/uplinks/next-contact.ts';
import type { Host } from '../../host.ts';
import { HttpError, route } from '../http.ts';
import { indexOfId, knownMissionInForce, numbered, wasInForce } from './lookup.ts';

const time = z.iso.datetime();
const uplinkSchema = z.object({
  satellite: z.string(),
  confirmed: z.object({ revision: z.int(), at: time }).nullable().describe('Its latest confirmed uplink.'),
  held: z.int().describe('The revision that it is taken to hold, to which the changes apply.'),
  contact: z
    .object({ station: z.string(), start: time, end: time })
    .nullable()
    .describe('The rest of the one under way, or the next in the period. Null without ground stations.'),
});

function described({ satellite, confirmed, held, contact }: NextUplink): z.input<typeof uplinkSchema> {
  const times = contact && {
    station: contact.station,
    start: formatTime(contact.startMs),
    end: formatTime(contact.endMs),
  };
  return { satellite, confirmed: confirmed ?? null, held, contact: times ?? null };
}

async function standingOf(host: Host, name: string) {
  const missionInForce = await knownMissionInForce(host, name);
  const { mission, issuedMs, schedule } = missionInForce;
  return { missionInForce, mission, revision: schedule.revision, nowMs: await clockMs(host, mission, issuedMs) };
}

export const getUplinks = route({
  method: 'GET',
  path: '/missions/{name}/uplinks',
  operationId: 'listUplinks',
  summary: 'For each satellite: what it holds, its next contact, and how many changes it has yet to be sent.',
  reply: z.object({ revision: z.int(), uplinks: z.array(uplinkSchema.extend({ changes: z.int() })) }),
  async handle(host, { path: { name } }) {
    const { missionInForce, mission, revision, nowMs } = await standingOf(host, name);
    const all = await nextUplinks(host.store, missionInForce, mission.satellites, nowMs);
    return { body: { revision, uplinks: all.map((each) => ({ ...described(each), changes: each.changes.length })) } };
  },
});

const COLUMNS = [
  ...['satellite', 'revision', 'action', 'kind', 'start', 'end', 'target', 'rollDeg', 'pitchDeg'],
  ...['fromLat', 'fromLon', 'toLat', 'toLon', 'station', 'taken'],
];

function rowOf(change: CommandChange): object {
  const { from, to } = (change.kind === 'observation' && change.aim) || {};
  return { ...change, fromLat: from?.lat, fromLon: from?.lon, toLat: to?.lat, toLon: to?.lon };
}

export const getNextUplink = route({
  method: 'GET',
  path: '/missions/{name}/satellites/{id}/uplinks/next',
  operationId: 'getNextUplink',
  summary: 'The commands that take a satellite from what it holds to the schedule in force, at its next contact.',
  query: z.strictObject({ format: z.enum(['json', 'csv']).optional().describe('`csv` gives a file to save.') }),
  reply: uplinkSchema.extend({
    revision: z.int().describe('The one to confirm when they have been sent.'),
    changes: z.array(
      z.looseObject({
        action: z.enum(['remove', 'add']),
        kind: z.enum(['observation', 'downlink', 'deletion']),
        start: time,
      }),
    ),
  }),
  downloads: ['text/csv'],
  async handle(host, { path: { name, id }, query: { format } }) {
    const { missionInForce, mission, revision, nowMs } = await standingOf(host, name);
    const satellite = mission.satellites[indexOfId(mission.satellites, id, 'satellite')];
    const [uplink] = await nextUplinks(host.store, missionInForce, [satellite], nowMs);
    if (format !== 'csv') return { body: { ...described(uplink), revision, changes: uplink.changes } };
    const rows = uplink.changes.map((change) => ({ satellite: id, revision, ...rowOf(change) }));
    return {
      body: csvText(rows, COLUMNS),
      download: { name: `${name}-${id}-r${revision}.csv`, mediaType: 'text/csv' },
    };
  },
});

const reportSchema = z.strictObject({
  revision: z.int().min(0),
  at: isoText.optional().describe('When the satellite had it. By default, now.'),
});

export const postUplink = route({
  method: 'POST',
  path: '/missions/{name}/satellites/{id}/uplinks',
  operationId: 'confirmUplink',
  summary: 'Confirms that a satellite holds a revision. With `planning.confirmUplinks`, nothing else counts as sent.',
  query: z.strictObject({}),
  body: reportSchema,
  reply: z.object({ satellite: z.string(), revision: z.int(), at: time, warnings: z.array(z.string()) }),
  statuses: { 409: 'The revision has never been in force.' },
  async handle(host, { caller, path: { name, id }, body }) {
    const report = validate(reportSchema, readDocument(body, 'body'));
    const { mission, nowMs } = await standingOf(host, name);
    indexOfId(mission.satellites, id, 'satellite');
    const { revision, at = formatTime(nowMs) } = report;
    const stored = await numbered(host.store, name, String(revision));
    if (!wasInForce(name, stored)) throw new HttpError(409, `Revision ${revision} has never been in force.`);
    const { issuedAt } = fromJson<Revision>(stored);
    // A replay's clock stands still between frames, so a contact may come before it has moved.
    const latestMs = host.replay ? Math.max(nowMs, mission.endMs) : nowMs + CLOCK_SKEW_MS;
    const cause =
      (Date.parse(at) > latestMs && `this is in the future. It is ${formatTime(nowMs)}.`) ||
      (Date.parse(at) + CLOCK_SKEW_MS < Date.parse(issuedAt) &&
        `revision ${revision} was issued later, at ${issuedAt}.`);
    if (cause) throw new InputError({ file: 'body', place: 'at', cause });

    await confirm(host, name, { satellite: id, revision, at }, caller.who);
    const unheeded = 'It is recorded, but without planning.confirmUplinks every change counts as sent.';
    return { body: { satellite: id, revision, at, warnings: mission.planning.confirmUplinks ? [] : [unheeded] } };
  },
});
