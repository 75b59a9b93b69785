import type { Summary } from '../../shared/pages/summaries/definition';
import type { Drawing } from '../charts/chart-theme';
import { pngPicture, svgPicture } from '../charts/pictures';
import { ask, shell } from '../ipc/connection';
import { notify } from '../state/notices';
import { showMenu } from '../ui/context-menu';

/** Offers to copy or save a summary's table or its chart. */
export async function takeOut(summary: Summary, drawing: Drawing | undefined, x: number, y: number): Promise<void> {
  const ofChart = [
    { id: 'copy', label: 'Copy Chart' },
    { id: 'png', label: 'Save Chart as PNG…' },
    { id: 'svg', label: 'Save Chart as SVG…' },
  ];
  const chosen = await showMenu(x, y, [[{ id: 'table', label: 'Copy Table' }], drawing ? ofChart : []]);
  if (chosen === 'table') {
    await shell('writeClipboard', await ask('copySummary', { summary }));
    return notify('Copied the table.');
  }
  if (!chosen || !drawing) return;
  const base64 = await (chosen === 'svg' ? svgPicture : pngPicture)(drawing);
  if (chosen === 'copy') return shell('copyPicture', { base64 }).then(() => notify('Copied the chart.'));
  const file = await shell('saveBytes', { base64, name: summary.name, extension: chosen });
  if (file) notify(`Wrote ${file}.`);
}
