import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { smallMission } from '../../support/missions.ts';
import { kml, placemark, readList, refusalOf, targetsOf } from '../support.ts';

const EXPECTED = [{ id: 'São <b> & co', lat: -23.5, lon: -46.6, profit: 2.5, durationS: 10 }];
const [NAME, XML_NAME, POSITION] = [EXPECTED[0].id, 'São &lt;b&gt; &amp; co', [-46.6, -23.5]];
const PROFIT = '<ExtendedData><Data name="profit"><value>2.5</value></Data></ExtendedData>';
const PLACEMARK = placemark(XML_NAME, '-46.6,-23.5,0', PROFIT);

const feature = (type, coordinates, properties) => ({ type: 'Feature', geometry: { type, coordinates }, properties });
const point = (properties) => feature('Point', POSITION, properties);
const layer = (...features) => JSON.stringify({ type: 'FeatureCollection', features });
const archive = (files) => zipSync(Object.fromEntries(files.map(([name, text]) => [name, strToU8(text)])));

test.each([
  ['GeoJSON', layer(point({ name: NAME, profit: 2.5, provider: 'X', notAfter: null }))],
  ['GeoJSON with text for numbers', layer(point({ NAME, Profit: '2,5', notAfter: '' }))],
  ['one feature', JSON.stringify(point({ id: NAME, profit: 2.5 }))],
  ['a MultiPoint of one', layer(feature('MultiPoint', [POSITION], { name: NAME, profit: 2.5 }))],
  ['KML', kml(PLACEMARK)],
  ['KML in folders, after a blank line', `\n${kml(`<Folder><name>F</name><Folder>${PLACEMARK}</Folder></Folder>`)}`],
  ['KML with CDATA and spaces', kml(placemark(`<![CDATA[${NAME}]]>`, '\n -46.6, -23.5 \n', PROFIT))],
  ['KML with an undeclared prefix', kml(`<gx:Tour xsi:type="a"/>${PLACEMARK}`)],
  [
    'KML with a prefix of its own',
    kml(PLACEMARK)
      .replace(/<(\/?)(?=\w)/g, '<$1k:')
      .replace('xmlns', 'xmlns:k'),
  ],
  ['KML in a declared code page', Buffer.from(kml(PLACEMARK).replace('UTF-8', 'ISO-8859-1'), 'latin1')],
  [
    'KML with a schema',
    kml(
      PLACEMARK.replace(
        /<Data.*Data>(?=<\/Ext)/,
        '<SchemaData><SimpleData name="PROFIT">2.5</SimpleData></SchemaData>',
      ),
    ),
  ],
  [
    'KMZ with a linked layer',
    archive([
      ['doc.kml', kml('<NetworkLink><Link><href>layers/a.kml</href></Link></NetworkLink>')],
      ['layers/a.kml', kml(PLACEMARK)],
      ['__MACOSX/._doc.kml', '\0'],
    ]),
  ],
])('%s', async (_, content) => {
  expect(await readList(content)).toEqual({ targets: EXPECTED, warnings: [] });
});

test('features with no name go by their id or their number', async () => {
  const targets = await targetsOf(layer({ ...point({}), id: 'first' }, point(null)));
  expect(targets.map(({ id }) => id)).toEqual(['first', '2']);
});

test.each([
  [layer(point({ name: 'A', proft: 3 })), 'the property "proft" is not used. Did you mean "profit"?'],
  [layer(point({ name: 'A' }), feature('Point', [1, 2], { name: 'A' })), '2 places share a name'],
  [
    kml(`${PLACEMARK}<NetworkLink><Link><href>b.kml</href></Link></NetworkLink>`),
    'the link to "b.kml" is not followed',
  ],
  [kml(`${PLACEMARK}<GroundOverlay><name>Scan</name></GroundOverlay>`), 'the overlay "Scan" is not a place'],
])('what is left out or renamed is told %#', async (content, warning) => {
  expect((await readList(content)).warnings).toEqual([expect.stringContaining(warning)]);
});

test('every feature that cannot be a place is refused by name, with the faults of the others', async () => {
  const features = [
    feature('Point', [1, 95], { name: 'Far' }),
    feature('MultiPoint', [POSITION, POSITION], { name: 'Pair' }),
  ];
  expect(await refusalOf(layer(...features))).toEqual([
    expect.stringContaining('features[0], lat: latitude 95 is outside'),
    expect.stringContaining('features[1]: "Pair" is a MultiPoint of 2'),
  ]);
  const body = ['\n<Placemark><name>Walk</name><gx:Track/></Placemark>', placemark('Commas', '7,5,45,2')];
  expect(await refusalOf(kml(body.join('')))).toEqual([
    expect.stringContaining('line 3: "Walk" is a Track'),
    expect.stringContaining('line 4: expected the coordinates as longitude,latitude with decimal points'),
  ]);
});

test.each([
  ['POLYGON', 'Polygon'],
  ['Multipolygon', 'MultiPolygon'],
  ['linestring', 'LineString'],
])('a GeoJSON type written %s is told how to write it, in a layer, a cell or the mission', async (type, meant) => {
  const geometry = { type, coordinates: [[POSITION]] };
  const advice = `"${type}", but capitals matter in GeoJSON. Write "${meant}".`;
  const table = `id,geometry\nPark,"${JSON.stringify(geometry).replaceAll('"', '""')}"\n`;
  for (const content of [layer({ type: 'Feature', geometry }), table])
    expect(await refusalOf(content)).toEqual([expect.stringContaining(advice)]);
  await expect(smallMission({ targets: [{ id: 'Park', geometry }] })).rejects.toThrow(advice);
});

test.each(['8.5,46,0,0', '8.5,46,120,7', '8.5,46,', '8.5,46,NaN', '8.5 , 46 , 0'])(
  'a KML point at %s',
  async (text) => {
    expect(await targetsOf(kml(placemark('Dam', text)))).toMatchObject([{ lat: 46, lon: 8.5 }]);
  },
);

test('GeoJSON that names its projection is turned into degrees', async () => {
  const crs = { properties: { name: 'urn:ogc:def:crs:EPSG::32632' } };
  const [target] = await targetsOf(
    JSON.stringify({ crs, features: [feature('Point', [500_000, 0], {}), feature('Point', [0, 999], {})] }),
  );
  expect(target).toMatchObject({ lat: 0, lon: 9 });
});

test.each([
  [kml(placemark('A & B', '1,2')).slice(0, -20), /line \d: this is not valid XML/],
  ['<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>', /this is not valid XML/],
  ['<?xml version="1.0"?><gpx/>', /this XML is not KML: it starts with <gpx>/],
  [archive([['doc.kml', kml(PLACEMARK)]]).slice(0, 100), /damaged or cut off/],
  [archive([['a.doc', 'x']]), /no workbook, KMZ or shapefile/],
  [archive([['a.shp', 'x']]), /the shapefile a is damaged/],
  [
    JSON.stringify({ crs: { properties: { name: 'EPSG:2154' } }, features: [feature('Point', [8e5, 5e6], {})] }),
    /the coordinate system "EPSG:2154" is not known/,
  ],
])('bad layer %#', async (content, message) => {
  expect(await refusalOf(content)).toEqual([expect.stringMatching(message)]);
});
