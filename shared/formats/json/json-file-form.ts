import type { DataSet } from '../../model/data-set';
import type { DataTable } from '../../model/data-table';
import { FileForm } from '../file-form';
import type { TextForm } from '../text/encodings';
import type { StoredLayout } from './json';
import { RowShapes, type ShapesByTable, type StoredShapes } from './row-shapes';
import type { JsonSpacing } from './syntax/spacing';

export interface StoredJsonForm {
  readonly json?: StoredLayout;
  readonly jsonSpacing?: JsonSpacing;
  readonly jsonText?: TextForm;
  /** By the position of the table. */
  readonly shapes?: readonly (StoredShapes | null)[];
}

export class JsonFileForm extends FileForm {
  constructor(
    readonly layout: StoredLayout,
    readonly spacing?: JsonSpacing,
    readonly shapes: ShapesByTable = new Map(),
    private readonly textAsRead?: TextForm,
  ) {
    super();
  }

  static restore({ json, jsonSpacing, jsonText, shapes = [] }: StoredJsonForm, set: DataSet): FileForm | undefined {
    if (!json) return undefined;
    const byTable = new Map<DataTable, RowShapes>();
    for (const [at, stored] of shapes.entries()) if (stored) byTable.set(set.tables.get(at), new RowShapes(stored));
    return new JsonFileForm(json, jsonSpacing, byTable, jsonText);
  }

  override get extension(): string {
    return 'json';
  }

  override get keepsChanges(): boolean {
    return this.layout === 'rowhouse';
  }

  override get keepsProperties(): boolean {
    return this.layout === 'rowhouse';
  }

  override get text(): TextForm | undefined {
    return this.textAsRead;
  }

  override forOtherSet(): FileForm {
    return new JsonFileForm(this.layout, this.spacing);
  }

  /** The shapes say which cells of a column of mixed kinds are numbers. */
  override forExport(): FileForm {
    return new JsonFileForm('rowhouse', undefined, this.shapes);
  }

  override withSurroundingsOf(other: FileForm): FileForm {
    return other instanceof JsonFileForm ? new JsonFileForm(this.layout, this.spacing, other.shapes, this.text) : this;
  }

  override stored(set: DataSet): StoredJsonForm {
    return {
      json: this.layout,
      jsonSpacing: this.spacing,
      jsonText: this.text,
      shapes: set.tables.items.map((table) => this.shapes.get(table)?.stored ?? null),
    };
  }
}
