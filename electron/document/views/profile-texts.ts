import { cellText } from '../../../shared/protocol/messages/row-text';
import type { ProfileTexts } from '../../../shared/protocol/messages/view';
import type { DataColumn } from '../../../shared/model/data-column';
import { profile } from '../../../shared/operations/profile';

export function profileTexts(column: DataColumn): ProfileTexts {
  const { minimum, maximum, bars, ...counts } = profile(column);
  const shown = column.dataType === 'Byte[]' ? [] : bars;
  return {
    ...counts,
    minimum: cellText(column, minimum),
    maximum: cellText(column, maximum),
    bars: shown.map(({ from, to, count }) => ({
      from: cellText(column, from) ?? '',
      to: cellText(column, to) ?? '',
      count,
    })),
  };
}
