import type { Plot } from '../../shared/tools/parts/preview';
import { axisLook, baseOption, gridWithin, type Drawing, withoutMarkup, themeOf } from './chart-theme';

/** A column along the one that is looked in, with the point that was found. */
export function plotDrawing({ points, mark, title, ends }: Plot): Drawing {
  const min = points[0][0];
  const max = points[points.length - 1][0];
  const formatter = (x: number): string => withoutMarkup(x === min ? ends[0] : x === max ? ends[1] : '');
  return (canvas) => {
    const theme = themeOf(canvas);
    const ticks = { customValues: [min, max], formatter, alignMinLabel: 'left', alignMaxLabel: 'right' };
    return {
      ...baseOption(canvas),
      grid: gridWithin(12),
      xAxis: {
        type: 'value',
        min,
        max,
        name: title,
        ...axisLook(theme, ticks),
        nameGap: 10,
        splitLine: { show: false },
      },
      yAxis: { type: 'value', scale: true, ...axisLook(theme, {}) },
      series: [
        { type: 'line', showSymbol: false, silent: true, data: points.map((point) => [...point]) },
        {
          type: 'scatter',
          z: 5,
          data: mark ? [[...mark]] : [],
          tooltip: { formatter: 'Found' },
          label: { show: true, position: 'top', color: theme.text, formatter: 'Found' },
        },
      ],
    };
  };
}
