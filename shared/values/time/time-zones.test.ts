import { expect, test } from 'vitest';
import { DateTime } from './date-time';
import { inTimeZone } from './time-zones';

test.each([
  ['America/New_York', '2025-06-01T09:00:00', '2025-06-01T09:00:00-04:00'],
  ['America/New_York', '2025-06-01T09:00:00+02:00', '2025-06-01T09:00:00+02:00'],
  ['America/New_York', '2025-03-09T02:30:00', '2025-03-09T03:30:00-04:00'],
  ['America/New_York', '2025-11-02T01:30:00', '2025-11-02T01:30:00-05:00'],
  ['UTC+3', '2025-06-01T09:00:00', '2025-06-01T09:00:00-03:00'],
  ['<+05:30>-05:30', '2025-06-01T09:00:00', '2025-06-01T09:00:00+05:30'],
  ['Etc/UTC', '2025-06-01T09:00:00', '2025-06-01T09:00:00+00:00'],
])('in %s, %s is %s', (zone, clock, instant) => {
  expect(String(inTimeZone(DateTime.parse(clock), zone))).toBe(instant);
});

test('a zone that is not known asks for an offset', () => {
  expect(() => inTimeZone(DateTime.parse('2025-06-01'), 'Mars/Olympus')).toThrow('Give the time an offset');
});
