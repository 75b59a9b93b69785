import { BarChart, LineChart, PieChart, ScatterChart } from 'echarts/charts';
import { GridComponent, LegendComponent, TooltipComponent } from 'echarts/components';
import { init, use as register } from 'echarts/core';
import { LabelLayout } from 'echarts/features';
import { SVGRenderer } from 'echarts/renderers';
import type { Canvas, Drawing } from './chart-theme';

// Imported only on first use.

register([
  BarChart,
  LineChart,
  PieChart,
  ScatterChart,
  GridComponent,
  LegendComponent,
  TooltipComponent,
  LabelLayout,
  SVGRenderer,
]);

export { init };

/** XML cannot hold these even as references, and ECharts writes a label's as they are. */
// eslint-disable-next-line no-control-regex -- these are the characters that XML forbids
const NOT_IN_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|\p{Surrogate}/gu;

export function svgOf(drawing: Drawing, canvas: Canvas): string {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width: canvas.width, height: canvas.height });
  try {
    chart.setOption(drawing(canvas));
    return chart.renderToSVGString().replace(NOT_IN_XML, '\ufffd');
  } finally {
    chart.dispose();
  }
}
