import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createVector } from '../../storage/vectors/create-vector';
import { runs } from '../../testing/edge-values';
import { identical, typeNamed } from '../../values/type-list';
import { DateEvidence } from '../../values/reading/dates/dates';
import { numberSpelling } from '../../values/reading/numbers/number-spelling';
import { isSolid, fastCellsFor } from './fast-cells';

function dateSpelling(...samples) {
  const evidence = new DateEvidence('dmy');
  for (const sample of samples) evidence.see(sample);
  return evidence.spelling();
}

test('what is read as plain is what the long way reads, and is written back letter for letter', () => {
  const spellings = [
    ...['Byte', 'Int32', 'Int64', 'Decimal', 'Double'].map((type) => numberSpelling(typeNamed(type), { mark: '.' })),
    dateSpelling('2024-01-31'),
    dateSpelling('2024-01-31 10:00:00'),
    dateSpelling('2024-01-31 10:00'),
    dateSpelling('2024-01-31', '2024-01-31T10:00:00'),
    dateSpelling('2024-1-31 1:00:00'),
  ];
  const texts = fc.oneof(
    fc.stringMatching(/^-?[0-9]{0,11}\.?[0-9]{0,6}$/),
    fc.stringMatching(/^-?0?\.?0{0,4}[0-9.]{0,2}$/),
    fc.stringMatching(/^[02]0[02][04]-[01][02]-[023][019]([T ][02][04]:[06]0:[05]0)?$/),
  );
  let taken = 0;
  const property = fc.property(texts, (text) => {
    if (text !== '') {
      for (const spelling of spellings) {
        const vector = createVector(spelling.type, 1);
        if (!fastCellsFor(spelling, vector).read(`9${text}9`, 1, text.length + 1, 0)) continue;
        taken++;
        expect(identical(vector.get(0), spelling.read(text))).toBe(true);
        expect(spelling.write(vector.get(0))).toEqual(text);
      }
    }
  });
  fc.assert(property, runs(8000));
  expect(taken).toBeGreaterThan(2000);
});

test('no character that trimming takes counts as solid', () => {
  const codes = Array.from({ length: 0x10000 }, (_, code) => code);
  expect(codes.filter((code) => isSolid(code) && String.fromCharCode(code).trim() === '')).toEqual([]);
});
