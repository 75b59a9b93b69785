import { expect, test } from 'vitest';
import { fitOf } from './page-fit';

const columns = (count) => Array(count).fill(100);

test('a table is shrunk a little, then turned, and then shrunk more', () => {
  expect([6, 7, 9, 15].map((count) => fitOf(columns(count), 1, 'A4'))).toMatchObject(
    [
      { isLandscape: false, zoom: 1 },
      { isLandscape: false, zoom: 0.688 / 0.7 },
      { isLandscape: true, zoom: 1 },
      { isLandscape: true, zoom: 1016 / 1500 },
    ].map((fit) => ({ ...fit, zoom: expect.closeTo(fit.zoom) })),
  );
});

test('one that is wider still is printed in bands, each with the first column', () => {
  const { bands } = fitOf(columns(30), 1, 'A4');
  expect(bands.map((band) => [band[0], band.length])).toEqual([
    [0, 11],
    [0, 11],
    [0, 10],
  ]);
  expect(bands.flatMap((band) => band.slice(1))).toEqual([...columns(30).keys()].slice(1));
});
