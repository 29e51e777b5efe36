import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { frameName } from '../../shared/clouds/frame-name.ts';
import { encodeFrame } from '../../shared/clouds/png.ts';
import { chromiumPath } from '../support/browser.ts';
import { STATIONS } from '../support/fleets.ts';
import { framesBetween } from '../support/frames.ts';
import { CLOUDS, minutesIn, missionFile, scatteredTargets } from '../support/missions.ts';
import { serve, until } from '../support/serve.ts';
import { workspace } from '../support/workspace.ts';
import { openPage } from './support.ts';

const CRAFT = {
  sensor: { swathKm: 30, gsdM: 1, scanKmS: 6.8 },
  maxOffNadirDeg: 45,
  slew: { maxRateDegS: 4, accelDegS2: 0.5, settleS: 2 },
  storage: { capacityMB: 20_000 },
  downlinkMBs: 100,
};

/** A page on a served fleet of real spacecraft, whose clock moves with each clear frame that `passTo` drops. */
async function startShift(overrides = {}) {
  const content = missionFile({
    satelliteDefaults: CRAFT,
    groundStations: STATIONS,
    targets: scatteredTargets(8),
    ...overrides,
  });
  const path = workspace({ 'small.json': content });
  const server = await serve(path);
  const opened = await openPage(server.url);
  const { page, figure } = opened;
  await page.setViewportSize({ width: 1366, height: 660 });
  const caughtUp = (check = (_) => {}) =>
    until(async () => {
      const schedule = await server.get('/schedule');
      check(schedule);
      expect(await figure('Revision in force')).toBe(String(schedule.revision));
      return schedule;
    });
  async function passTo(minutes) {
    const [frame] = framesBetween(minutes, minutes, (x, y) => 20 + ((x + y) % 2));
    writeFileSync(path('data', 'inbox', frameName(frame.timeMs)), await encodeFrame(frame));
    await opened.see(`Frame of ${minutesIn(minutes).slice(11, 16)}`);
  }
  const [panel, dialog] = [page.getByRole('region', { name: 'Order', exact: true }), page.getByRole('dialog')];
  return { ...opened, server, panel, dialog, caughtUp, passTo };
}

describe.skipIf(!chromiumPath)('a shift', () => {
  test('takes an urgent area from its drawing to its delivery, round an outage', async () => {
    const {
      page,
      server,
      panel,
      dialog,
      troubles,
      see,
      press,
      view,
      confirm,
      clickMap,
      drawn,
      caughtUp,
      passTo,
      expectAccessible,
    } = await startShift();
    await passTo(0);
    expect((await page.getByRole('application').boundingBox()).height).toBeGreaterThanOrEqual(380);
    const bare = await drawn('.map');
    await view('Orders');
    await press('Draw an order');
    for (const [lat, lon] of [
      [45.5, 11],
      [45.5, 11.8],
      [46, 11.8],
      [46, 11],
    ])
      await clickMap(CLOUDS.bounds, { lat, lon });
    await press('Order this area');
    await dialog.getByLabel('Name').fill('Flood');
    await press('Preview');
    await see(/Observations: [1-9]\d* added/, dialog);
    await see(/Its chance of being complete by .* is \d+%/, dialog);
    await expectAccessible();
    expect((await server.get('')).targets).toHaveLength(8);
    // A form that has changed must be previewed again.
    await dialog.getByLabel('Profit').fill('500');
    expect(await dialog.getByRole('button', { name: 'Confirm' }).count()).toBe(0);
    await confirm();
    const stripsOf = ({ observations }) => observations.filter(({ target }) => target === 'Flood');
    const [{ satellite }] = stripsOf(await caughtUp((next) => expect(stripsOf(next).length).toBeGreaterThan(0)));
    await see('to be delivered at', panel);
    expect(await drawn('.map')).not.toBe(bare);

    await view('Fleet');
    await press(`Enter an outage of ${satellite}`);
    await dialog.getByLabel('Until').fill(minutesIn(300).slice(0, 16));
    await confirm();
    const moved = await caughtUp((next) =>
      expect(next.observations.filter((each) => each.satellite === satellite)).toEqual([]),
    );
    expect(stripsOf(moved).length).toBeGreaterThan(0);
    await press(satellite, page.getByRole('tabpanel'));
    await see('Unavailable from 1 Jun 08:00 to 1 Jun 13:00.');
    await expectAccessible();

    // The address brings the same view back.
    await view('Orders');
    await page.getByLabel('Kind').selectOption('area');
    await press('Flood', page.getByRole('table'));
    await page.reload();
    await see('Area round', panel);
    for (const minutes of [150, 300]) await passTo(minutes);
    await see(/· delivered at/, panel);
    const { share } = (await server.get('/orders')).orders.find(({ target }) => target === 'Flood');
    expect(share).toBeGreaterThan(0.9);
    // Until a revision records a strip's own pixels, the page goes by the area's middle, and so may round the other way.
    await see(new RegExp(`^(${Math.floor(100 * share)}|${Math.ceil(100 * share)})% done`), panel);
    await page.goBack();
    await see('1 order of 9');
    const [download] = await Promise.all([page.waitForEvent('download'), press('Export these')]);
    expect(readFileSync(await download.path(), 'utf8')).toMatch(/^id,kind.*\nFlood,area,.*,500,0,Imaged,.*\n$/);
    expect(troubles).toEqual([]);
  }, 400_000);

  test('approves a revision, sends its changes and confirms the uplink', async () => {
    const { page, server, dialog, troubles, see, press, view, confirm, figure, caughtUp, expectAccessible } =
      await startShift({
        planning: { approval: 'manual', confirmUplinks: true },
      });
    const first = await caughtUp();
    const target = 'Urgent';
    await view('Orders');
    await press('Type a point');
    for (const [label, value] of Object.entries({ Name: target, Latitude: '46', Longitude: '12' }))
      await dialog.getByLabel(label).fill(value);
    await confirm();
    await see('is proposed, and waits for approval.');
    await view('Up next');
    await press('Review');
    await see(target, dialog);
    await expectAccessible();
    const { proposal } = await server.get('/status');
    expect(await figure('Revision in force')).not.toBe(String(proposal.revision));
    await confirm();
    const { observations } = await caughtUp(({ revision }) => expect(revision).toBe(proposal.revision));
    const { satellite } = observations.find((each) => each.target === target);

    const [download] = await Promise.all([
      page.waitForEvent('download'),
      press(`Download the changes for ${satellite}`),
    ]);
    expect(download.suggestedFilename()).toBe(`${satellite}-r${proposal.revision}.csv`);
    expect(readFileSync(await download.path(), 'utf8')).toMatch(/^satellite,revision,action/);
    await press(`Confirm uplink to ${satellite}`);
    await confirm();
    await see(`Nothing to send; it holds revision ${proposal.revision}`);
    await view('History');
    await page.getByLabel('Who changed what').check();
    await see(`Confirmed that "${satellite}" holds revision ${proposal.revision}`);
    await page.getByLabel('Compare with').selectOption(String(first.revision));
    await see(target, page.getByRole('region', { name: 'Comparison' }).locator('.added'));
    expect(troubles).toEqual([]);
  }, 400_000);

  test('finds on a phone why an order is late, mends it, and starts another mission', async () => {
    const targets = [...scatteredTargets(3), { id: 'Rush', lat: 46, lon: 12, profit: 50, notAfter: minutesIn(20) }];
    const { page, server, panel, dialog, troubles, see, press, view, confirm, caughtUp, passTo, expectAccessible } =
      await startShift({ targets });
    await page.setViewportSize({ width: 390, height: 760 });
    await passTo(0);
    await page.getByLabel('+24 h').check();
    await see(/Expected cover on 2 Jun 08:00, mostly from/);
    await view('At risk');
    await see('No image is planned before its deadline, 08:20.');
    await expectAccessible();
    await press('Rush');
    const { summary } = await server.get('/targets/Rush/explanation');
    expect(summary).toMatch(/^Not planned: /);
    await see(summary.slice(0, 30), panel);
    const { y, height } = await panel.locator('.explanation').boundingBox();
    expect(y + height).toBeLessThan(760);
    await press('Change', panel);
    await dialog.getByLabel('Image by').fill('');
    await confirm();
    await caughtUp(({ observations }) => expect(observations.map(({ target }) => target)).toContain('Rush'));
    await view('At risk');
    await see('No order is.');

    await press('New mission');
    await dialog.getByLabel('Name').fill('second');
    await dialog.getByLabel('Orbits:').setInputFiles('examples/orbits.tle');
    await dialog
      .getByLabel('Orders:')
      .setInputFiles({ name: 'one.csv', mimeType: 'text/csv', buffer: Buffer.from('id,lat,lon\na,46,11\n') });
    await dialog.getByLabel('Fetch cloud frames').uncheck();
    await press('Start', dialog);
    await see('Next images');
    expect(await page.getByLabel('Mission', { exact: true }).inputValue()).toBe('second');
    expect(troubles).toEqual([]);
  }, 400_000);
});
