import { z } from 'zod';
import { aimSchema, boundsSchema, latitude, signedLongitude } from './coordinates.ts';
import { coverMapSchema } from './cover-map.ts';
import { sourceFields } from './source-schema.ts';
import { craftFields } from './spacecraft-schema.ts';
import { amount, between, fraction, identifier, isoText, positive, time } from './validate.ts';

export { type CraftFields, contactSchema, DEFAULT_CRAFT, satelliteSchema } from './spacecraft-schema.ts';
export { targetSchema } from './target-schema.ts';

const greyLevel = between('grey level', 0, 255);

export const stationSchema = z.strictObject({
  id: identifier,
  lat: latitude,
  lon: signedLongitude,
  minElevationDeg: between('elevation', 0, 90).default(10),
});

export const lockSchema = z.strictObject({
  satellite: identifier,
  target: identifier,
  start: isoText,
  aim: aimSchema.optional(),
});

export const earlierSchema = lockSchema.extend({ end: isoText });

export const outcomeSchema = z.strictObject({
  target: identifier,
  start: isoText,
  cloudCover: fraction('cloud cover'),
  satellite: identifier.optional(),
  coverMap: coverMapSchema.optional(),
  failed: z.boolean().optional(),
});

const clouds = z
  .strictObject({
    bounds: boundsSchema.optional(),
    cadenceMinutes: between('cadence', 1, 1440).default(30),
    delayMinutes: between('delay', 0, 1440).optional(),
    footprintKm: between('footprint', 0.001, 5000).default(50),
    clearLevel: greyLevel.default(0),
    overcastLevel: greyLevel.default(255),
    ...sourceFields,
  })
  .refine(({ clearLevel, overcastLevel }) => clearLevel < overcastLevel, {
    error: 'clearLevel must be below overcastLevel, since bright is cloud.',
  });

export const SCENARIO_KINDS = ['correlated', 'independent'] as const;

const planning = z
  .strictObject({
    confidence: fraction('confidence').gt(0).lt(1).default(0.9),
    epsilon: fraction('epsilon').lt(1).default(0.01),
    clearProbability: fraction('probability').default(0.5),
    maxCloudCover: fraction('cloud cover').default(0.7),
    horizonMinutes: between('horizon', 1, 1440).default(180),
    leadMinutes: between('lead', 0, 1440).default(10),
    retryCloudy: z.boolean().default(false),
    approval: z.enum(['automatic', 'manual']).optional(),
    approvalMinutes: between('time for approval', 1, 720).optional(),
    confirmUplinks: z.boolean().optional(),
    waitHours: between('wait', 0, 14 * 24).optional(),
    shortlistMinutes: between('span', 0, 1440)
      .refine(
        (minutes) => minutes === 0 || minutes >= 10,
        'the span must be 10 minutes or more, or 0 to keep every pass',
      )
      .optional(),
    changePenalty: amount.optional(),
    overlapKm: between('overlap', 0, 1000).optional(),
    finishBonus: fraction('bonus').optional(),
    scenarios: z.enum(SCENARIO_KINDS).optional(),
  })
  .refine(({ leadMinutes, horizonMinutes }) => leadMinutes < horizonMinutes, {
    error: 'leadMinutes must be below horizonMinutes, or nothing could ever be replanned.',
  });

const listOrPath = z.union([z.string().min(1), z.array(z.unknown())], {
  error: ({ input }) => (input === undefined ? undefined : 'expected a list, or the path of a file that holds one.'),
});

export const missionSchema = z.strictObject({
  $schema: z.string().optional(),
  name: identifier.optional(),
  start: time,
  durationHours: positive.max(24 * 31).default(24),
  visibility: z
    .strictObject({
      minElevationDeg: between('elevation', 0, 90).default(15),
      minSunElevationDeg: between('elevation', -90, 90).default(0),
    })
    .prefault({}),
  satelliteDefaults: craftFields.partial().default({}),
  satellites: listOrPath,
  targets: listOrPath,
  groundStations: listOrPath.optional(),
  contacts: listOrPath.optional(),
  locks: z.array(lockSchema).optional(),
  outcomes: z.array(outcomeSchema).optional(),
  earlierObservations: z.array(earlierSchema).optional(),
  continuesUntil: isoText.optional(),
  clouds: clouds.prefault({}),
  planning: planning.prefault({}),
});
