import type { EChartsOption } from 'echarts';

/** What a chart is drawn on. */
export interface Canvas {
  readonly width: number;
  readonly height: number;
  readonly isDark: boolean;
  /** The chart will be seen where the app's font is not. */
  readonly isPicture?: boolean;
}

export type Drawing = (canvas: Canvas) => EChartsOption;

/** The colours of `tokens.css`, and colours for series that stand out from each background. */
const THEMES = {
  light: {
    ...{ surface: '#ffffff', popup: '#ffffff', text: '#1b1f27', quiet: '#596274', line: '#d9dde4', other: '#98a0ae' },
    series: ['#2f63dd', '#e07b18', '#1a9460', '#cc3d4e', '#8455cf', '#1597ad', '#b58b00', '#c9529d'],
  },
  dark: {
    ...{ surface: '#16181d', popup: '#242832', text: '#e3e6ec', quiet: '#9ea7b8', line: '#353b48', other: '#6d7687' },
    series: ['#7aa2ff', '#f5a355', '#5fcd95', '#f7808c', '#b594f0', '#55c8dc', '#e0c255', '#ec8cc8'],
  },
};

export type Theme = (typeof THEMES)['light'];

export function themeOf({ isDark }: Canvas): Theme {
  return isDark ? THEMES.dark : THEMES.light;
}

export function baseOption(canvas: Canvas): EChartsOption {
  const { surface, popup, text, line, series } = themeOf(canvas);
  return {
    backgroundColor: surface,
    color: series,
    animation: false,
    useUTC: true,
    textStyle: { fontFamily: `${canvas.isPicture ? 'Arial' : 'Inter'}, sans-serif`, color: text },
    // A tooltip of HTML would need inline styles, which the page forbids.
    tooltip: {
      renderMode: 'richText',
      confine: true,
      backgroundColor: popup,
      borderColor: line,
      textStyle: { color: text, fontSize: 12 },
    },
  };
}

/** The axes take what room their labels leave. */
export function gridWithin(top: number): EChartsOption['grid'] {
  const margins = { left: 14, right: 18, top, bottom: 10 };
  return { ...margins, outerBounds: margins };
}

/** The colours of an axis, and its labels, which never overlap. */
export function axisLook<Label extends object>({ quiet, line }: Theme, label: Label): object {
  return {
    nameLocation: 'middle',
    nameGap: 28,
    nameTextStyle: { color: quiet },
    axisLabel: { color: quiet, hideOverlap: true, ...label },
    axisLine: { lineStyle: { color: line } },
    splitLine: { lineStyle: { color: line, opacity: 0.6 } },
  };
}

/** A tooltip reads `{style|text}` as markup, so users' braces are broken up by a space of no width. */
export function withoutMarkup(text: string): string {
  return text.replace(/\s+/g, ' ').replaceAll('{', '{\u200b');
}
