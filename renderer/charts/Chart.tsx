import type { EChartsType } from 'echarts/core';
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import { inBackground } from '../state/notices';
import type { Drawing } from './chart-theme';

interface ChartProps {
  label: string;
  drawing: Drawing;
  onPick?: (series: number, point: number) => void;
}

const DARK = matchMedia('(prefers-color-scheme: dark)');

export function Chart({ label, drawing, onPick }: ChartProps): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const [chart, setChart] = useState<EChartsType>();
  const pick = useEffectEvent((series: number, point: number) => onPick?.(series, point));
  useEffect(() => {
    let made: EChartsType | null | undefined;
    const make = async (): Promise<void> => {
      const { init } = await import('./echarts');
      if (made === null) return;
      made = init(host.current, null, { renderer: 'svg' });
      made.on('click', ({ seriesIndex = 0, dataIndex }) => pick(seriesIndex, dataIndex));
      setChart(made);
    };
    inBackground(make());
    return () => {
      made?.dispose();
      made = null;
    };
  }, []);
  useEffect(() => {
    if (!chart) return undefined;
    const draw = (): void => {
      const { clientWidth: width = 0, clientHeight: height = 0 } = host.current ?? {};
      if (width === 0 || chart.isDisposed()) return;
      chart.resize({ width, height });
      chart.setOption(drawing({ width, height, isDark: DARK.matches }), true);
    };
    const observer = new ResizeObserver(draw);
    observer.observe(host.current as HTMLElement);
    DARK.addEventListener('change', draw);
    return () => {
      observer.disconnect();
      DARK.removeEventListener('change', draw);
    };
  }, [chart, drawing]);
  return <div ref={host} className="chart" role="img" aria-label={label} />;
}
