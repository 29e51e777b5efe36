import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { openStored } from '../../functions/api/saving/readings.ts';
import { InputError, unlessBadInput } from '../../shared/mission/input-error.ts';
import type { Mission } from '../../shared/mission/mission.ts';
import { checkServable } from '../../shared/service/missions/versions.ts';
import { DiskFullError } from '../../shared/service/storage/disk-full.ts';
import { checkMissionName, keysOf } from '../../shared/service/storage/keys.ts';
import { createTurns } from '../../shared/service/storage/turns.ts';
import { createBrake, pull } from './brake.ts';
import { cacheFormat } from './cache-format.ts';
import { prepareFolder } from './data-folder.ts';
import type { EngineMessage } from './engine.ts';
import { createGateway } from './gateway.ts';
import { INBOX_FOLDER } from './inbox.ts';
import { localHost, type Settings } from './local-host.ts';
import { lockFolder } from './lock.ts';
import { readUsers } from './users.ts';

export interface ServeOptions {
  folder: string;
  /** 0 takes any free port. */
  port: number;
  replay: boolean;
  effort: number;
  modelPath?: string | undefined;
  /** The file of those who may call. Without it, everyone is an operator. */
  usersPath?: string | undefined;
  /** Receives a line about each run. */
  tell(line: string): void;
}

export interface Serving {
  url: string;
  inbox: string;
  /** Rejects if the worker dies. */
  failed: Promise<never>;
  /** Lets go of the port and the folder. A run that is cut short is taken up at the next start. */
  stop(): Promise<void>;
}

/** A script that starts `serve` and asks for the schedule should get it, if the first plan takes no longer than this. */
const FIRST_PLAN_MS = 20_000;

async function listen(server: Server, port: number): Promise<void> {
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error: NodeJS.ErrnoException) => {
    const why = { EADDRINUSE: 'is in use', EACCES: 'is not open to this user' }[error.code ?? ''];
    throw why ? new InputError({ file: '--port', cause: `port ${port} ${why}. Choose another, or 0 for any.` }) : error;
  });
}

/** Runs the whole service over a folder. The runs go on in a worker, so that the API answers while they plan. */
export async function serve(
  mission: Mission,
  { folder, port, replay, effort, modelPath, usersPath, tell }: ServeOptions,
): Promise<Serving> {
  checkMissionName(mission.name, mission.file);
  checkServable(mission);
  const users = usersPath === undefined ? undefined : await readUsers(usersPath);
  const extension = extname(import.meta.url);
  const build = await cacheFormat();
  const settings: Settings = {
    folder: resolve(folder),
    mission: mission.name,
    replay,
    build,
    effort,
    modelPath,
    turns: createTurns(),
  };
  const host = localHost(settings, {
    log: (level, message, details) => tell(`${level}: ${message}: ${details?.error}`),
  });

  const unlock = await lockFolder(folder);
  const server = createServer();
  const origin = (): string => `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  let [engine, open]: [Worker | undefined, () => void] = [undefined, () => {}];
  const ready = new Promise<void>((resolve) => {
    open = resolve;
  });
  // The worker has a store of its own, so it has to say when that is full.
  let workerTrouble: string | undefined;
  const store = { ...host.store, whyUnwritable: async () => workerTrouble ?? host.store.whyUnwritable?.() };
  server.on(
    'request',
    createGateway({ ...host, store }, { origin, ready, users, onUpload: () => engine?.postMessage('upload') }),
  );
  const brake = createBrake();
  let gone: Promise<unknown> = Promise.resolve();
  async function stop(): Promise<void> {
    server.close().closeAllConnections();
    // A worker that has died is not waited for.
    await Promise.race([pull(brake), gone]);
    await engine?.terminate();
    unlock();
  }

  try {
    await listen(server, port);
    await prepareFolder(settings, host, mission);
    // So that the first orders do not wait for it. A stored mission that cannot be read is reported by its run.
    await openStored(store, mission.name).catch(unlessBadInput);
    if (await host.store.head(keysOf(mission.name).latest)) open();
  } catch (error) {
    await stop();
    throw error instanceof DiskFullError ? new InputError({ file: folder, cause: 'the disk is full.' }) : error;
  }
  sleep(FIRST_PLAN_MS, undefined, { ref: false }).then(open);
  engine = new Worker(new URL(`engine${extension}`, import.meta.url), { workerData: { settings, brake } });
  engine.on('message', (message: EngineMessage) => {
    if (message.kind === 'line') return tell(message.text);
    if (message.kind === 'disk') {
      workerTrouble = message.trouble;
      tell(workerTrouble ? `error: ${workerTrouble}` : 'The disk has room again.');
    }
    open();
  });
  gone = new Promise((resolve) => engine.once('exit', resolve));
  const failed = new Promise<never>((_, reject) => engine.once('error', reject));
  return { url: origin(), inbox: join(folder, INBOX_FOLDER), failed, stop };
}
