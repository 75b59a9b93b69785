import { type ReactNode, useEffectEvent, useLayoutEffect, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import type { Failure } from '../../../shared/protocol/messages/failure';
import { nameBeside } from '../../../shared/values/names';
import type { CodeHandle } from '../../expression/CodeField';
import { ExpressionInput } from '../../expression/ExpressionInput';
import { FormulaResults, useFormulaPreview } from '../../expression/formula-preview';
import { ask, failureOf } from '../../ipc/connection';
import { runAction } from '../../state/action-registry';
import { inBackground } from '../../state/notices';
import { setTyping, type Typing } from '../../state/unfinished';
import { Button } from '../../ui/fields';
import { placeAt } from '../../ui/placement';
import type { CellEditor, FormulaEdit } from './cell-editor';
import { enterValue, formulaInWriting, meaningOf } from './formula-entry';
import type { GridModel } from '../grid-model';

/** A column's formula, written over the grid. The grid stays in use, so that a click on a column can name it. */
export function FormulaBox({
  grid,
  editor,
  edit,
}: {
  grid: GridModel;
  editor: CellEditor;
  edit: FormulaEdit;
}): ReactNode {
  const { table } = grid.setup;
  const { column, corner } = edit;
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => placeAt(corner, box.current as HTMLElement), [corner]);
  const [name, setName] = useState(column?.name ?? nameBeside(table.columns, 'Formula'));
  const [{ expression, refusal }, setText] = useState<{ expression: string; refusal?: Failure }>({
    expression: edit.text,
  });
  const formula = { table: table.name, column: column?.name, expression };
  const { preview, failure } = useFormulaPreview(formula);
  const field = useRef<CodeHandle>(null);
  const saving = useRef<Promise<boolean>>(undefined);

  const enter = async (): Promise<Failure | undefined> => {
    // A user who has changed the name means the whole column, not a single cell.
    const typed = column?.name === name && {
      grid,
      column,
      expression,
      position: grid.state.selection?.active.row ?? 0,
    };
    if (typed && (await meaningOf(typed)) === 'value') {
      const refused = await enterValue(typed);
      if (!refused) editor.closeFormulaAndAdvance();
      return refused;
    }
    await ask('run', { name: 'saveFormula', input: { ...formula, name } });
    editor.closeFormula(name.trim());
    return undefined;
  };
  const save = async (): Promise<boolean> => {
    const isUntouched = expression.trim() === '' || (expression === column?.expression && name === column.name);
    if (isUntouched) {
      editor.closeFormula();
      return true;
    }
    const refused = await enter().catch(failureOf);
    if (!refused) return true;
    if (refused.kind !== 'Cancelled') flushSync(() => setText({ expression, refusal: refused }));
    field.current?.focus();
    return false;
  };
  const finish = (): Promise<boolean> => {
    saving.current ??= save().finally(() => {
      saving.current = undefined;
    });
    return saving.current;
  };
  const latestFinish = useEffectEvent(finish);
  useLayoutEffect(() => {
    const typing: Typing = { finish: () => latestFinish() };
    setTyping(typing, true);
    formulaInWriting.current = { table: table.name, insert: (text) => field.current?.insert(text) };
    return () => {
      setTyping(typing, false);
      formulaInWriting.current = undefined;
    };
  }, [table.name]);

  const apply = (): void => inBackground(finish());
  const cancel = (): void => editor.closeFormula();
  const addStoredColumn = (): void => {
    cancel();
    runAction('addColumn');
  };
  return (
    <div
      className="formula-box"
      role="group"
      aria-label="Column formula"
      ref={box}
      onKeyDown={({ key, target, defaultPrevented }) => {
        if (key === 'Escape' && !defaultPrevented) cancel();
        if (key === 'Enter' && target instanceof HTMLInputElement) apply();
      }}
    >
      <div className="formula-line">
        <input type="text" aria-label="Column name" value={name} onChange={({ target }) => setName(target.value)} />
        <span>=</span>
        <ExpressionInput
          ref={field}
          label="Formula"
          table={table}
          placeholder="Type a formula, or click a column"
          value={expression}
          failure={refusal ?? failure}
          onChange={(text) => setText({ expression: text })}
          onEnter={apply}
          takesFocus
        />
      </div>
      <FormulaResults preview={preview} />
      <div className="formula-buttons">
        {!column && (
          <Button kind="inline" onClick={addStoredColumn}>
            Add a column to type in
          </Button>
        )}
        <Button onClick={cancel}>Cancel</Button>
        <Button kind="primary" onClick={apply}>
          {column ? 'Apply' : 'Add column'}
        </Button>
      </div>
    </div>
  );
}
