import { type ComponentType, type ReactNode, useState } from 'react';
import { completeInput, fileFieldsOf, missingIn, ticksFieldOf, type ToolName } from '../../shared/tools/parts/calls';
import type { Situation, Ticks } from '../../shared/tools/parts/fields';
import type { ToolRequest } from '../../shared/tools/parts/schema';
import type { Tool } from '../../shared/tools/parts/tool';
import { counted } from '../../shared/values/wording';
import { ask, shell } from '../ipc/connection';
import { save } from '../saving/save';
import { useApp } from '../state/app-state';
import { goTo, showTable } from '../state/navigation';
import { notify } from '../state/notices';
import type { Close } from '../state/overlays';
import { useAnswer } from '../state/use-answer';
import { useSubmit } from '../ui/commands';
import { askAboutConflicts } from '../ui/ConflictDialog';
import { Dialog } from '../ui/Dialog';
import { FailureNote } from '../ui/FailureNote';
import { Button } from '../ui/fields';
import { type ControlProps, CONTROLS } from './controls';
import { CUSTOM_PARTS } from './custom-parts';
import { Preview } from './Preview';
import type { Scope } from './scopes';
import { columnsFor, inputOf, startingState, type ToolState, valueForFile, withValue } from './tool-state';

const PREVIEW_DELAY_MS = 200;

interface ToolDialogProps {
  tool: Tool<ToolName>;
  situation: Situation;
  scopes: readonly Scope[];
  files: ToolState['files'];
  close: Close<void>;
}

/** Any tool's fields, beside a live preview of what it gives. */
export function ToolDialog({ tool, situation, scopes: offered, files, close }: ToolDialogProps): ReactNode {
  const [state, setState] = useState(() => startingState(tool, situation, files));
  const [chosenScope, setScope] = useState(offered[0]);
  const [copied, setCopied] = useState<string>();
  const { failure, submit } = useSubmit();
  const isDirty = useApp(({ status }) => status?.isDirty);
  const { table } = situation;
  const input = inputOf(tool, state);
  const ticksField = ticksFieldOf(tool);
  const custom = CUSTOM_PARTS[tool.name];
  const ticks = ticksField ? (input[ticksField] as Ticks | undefined) : undefined;

  // All tables can be set against another file, but not against one table of this document.
  const isOtherInDocument = !!input.other && !fileFieldsOf({ name: tool.name, table: '', input }).includes('other');
  const scopes = offered.filter(({ allTables }) => !allTables || !isOtherInDocument);
  const scope = scopes.includes(chosenScope) ? chosenScope : scopes[0];
  const requestWith = (given: ToolState['input']): ToolRequest => ({
    call: { name: tool.name, table: table.name, input: given, allTables: scope.allTables },
    view: scope.view,
    stretch: scope.stretch,
  });
  const previewRequest = requestWith(ticksField ? { ...input, [ticksField]: undefined } : input);
  const applyRequest = requestWith(input);
  const missing = missingIn(tool, completeInput(tool, input), !scope.isPart);
  const fileVersions = Object.values(state.files).map((file) => file?.schema.tables.at(0)?.id);
  const answer = useAnswer(
    [previewRequest, fileVersions],
    () => (missing ? undefined : ask('previewTool', previewRequest)),
    PREVIEW_DELAY_MS,
  );
  const preview = missing ? undefined : answer.value;
  const ready = answer.isCurrent ? preview : undefined;
  const changeLabel = tool.submit?.(input);
  const hasTicks = !!ticks && (ticks.allBut || ticks.positions.length > 0);
  const canChange = !!ready && !ready.changesNothing && (!ticksField || hasTicks);

  const change = (name: string, value: unknown): void =>
    setState((now) => withValue(tool, situation, now, name, value));
  const changeTicks = (chosen: Ticks | undefined): void => {
    if (ticksField) change(ticksField, chosen);
  };
  const changeScope = (chosen: Scope): void => {
    setScope(chosen);
    changeTicks(undefined);
  };
  const apply = async (request: ToolRequest): Promise<void> => {
    const { table: made, message } = await ask('applyTool', request);
    close();
    if (made) showTable(made);
    if (message) notify(message);
  };
  /** Settling some conflicts may bring others to light. */
  const settleAndApply = async (): Promise<void> => {
    let request = applyRequest;
    for (let found = ready; found && found.conflictCount > 0; found = await ask('previewTool', request)) {
      const choice = await askAboutConflicts(found, {
        title: `${counted(found.conflictCount, 'conflict')} with their changes`,
        advice: 'Cells that only one side changed are merged either way.',
        submitLabel: 'Resolve and merge',
      });
      if (!choice) return;
      const winners = [
        ...(request.call.input.winners as string[][]),
        ...found.conflicts.map(({ id }, at) => [id, choice.winners[at]]),
      ];
      request = requestWith({ ...input, winners, prefer: choice.forAll });
    }
    await apply(request);
  };
  const copy = async (what: 'result' | 'command'): Promise<void> => {
    const content =
      what === 'result'
        ? await ask('copyTool', previewRequest)
        : { text: await ask('spellTool', hasTicks ? applyRequest : previewRequest) };
    await shell('writeClipboard', content);
    setCopied(what + JSON.stringify(applyRequest));
  };
  const copyText = async (): Promise<void> => {
    await copy('result');
    close();
    notify(`Copied ${ready?.message}`);
  };
  const isCopied = (what: string): boolean => copied === what + JSON.stringify(applyRequest);
  const exportResult = (): Promise<boolean> =>
    save(
      'export',
      { tool: previewRequest, stem: `${table.name} ${tool.name}` },
      ready?.result === 'table' ? 'csv' : undefined,
    );

  const extra = (
    <>
      <Button disabled={!ready} onClick={() => submit(() => copy('command'))}>
        {isCopied('command') ? 'Command line copied' : 'Copy command line'}
      </Button>
      {(preview?.result || !(changeLabel || tool.givesText)) && (
        <>
          <Button disabled={ready?.result !== 'table'} onClick={() => submit(() => copy('result'))}>
            {isCopied('result') ? 'Copied' : 'Copy'}
          </Button>
          <Button disabled={!ready?.result} onClick={() => submit(exportResult)}>
            Export…
          </Button>
        </>
      )}
      {preview?.result && changeLabel && (
        <Button disabled={!ready?.result} onClick={() => submit(() => apply(previewRequest))}>
          Keep as a table
        </Button>
      )}
    </>
  );
  const keepLabel = preview?.result === 'tables' ? 'Keep as tables' : 'Keep as a table';
  return (
    <Dialog
      title={tool.title.replace('{table}', () => table.name)}
      size="large"
      onClose={close}
      onSubmit={() => submit(tool.givesText ? copyText : settleAndApply)}
      submitLabel={tool.givesText ? 'Copy' : (changeLabel ?? keepLabel)}
      canSubmit={changeLabel || tool.givesText ? canChange : !!ready?.result}
      isDestructive={tool.isDestructive}
      submitsOnEnter={false}
      extra={extra}
    >
      <div className="import">
        <div className="tool-fields">
          {Object.entries(tool.fields).map(([name, field]) => {
            const Control = (custom?.controls?.[name] ?? CONTROLS[field.kind]) as
              ComponentType<ControlProps<unknown>> | undefined;
            if (!Control || !field.label || !(name in input)) return null;
            const takeFile: ControlProps<unknown>['onFile'] = (file) =>
              setState((now) =>
                withValue(
                  tool,
                  situation,
                  { ...now, files: { ...now.files, [name]: file } },
                  name,
                  valueForFile(field, file, table),
                ),
              );
            return (
              <Control
                key={name}
                {...{ name, field, situation }}
                label={field.label}
                columns={columnsFor(field, situation, state).map((column) => column.name)}
                file={state.files[name]}
                value={input[name]}
                onChange={(value) => change(name, value)}
                onFile={takeFile}
              />
            );
          })}
        </div>
        <div className="source-panel tool-preview" aria-busy={!missing && !answer.isCurrent}>
          <div className="tool-scope" role="radiogroup" aria-label="Work on">
            {scopes.map((option) => (
              <label key={option.label} className="check">
                {scopes.length > 1 && (
                  <input type="radio" name="scope" checked={option === scope} onChange={() => changeScope(option)} />
                )}
                {option.label}
              </label>
            ))}
          </div>
          <p className="tool-message" role="status">
            {missing ?? (preview && (changeLabel && !preview.result ? `Preview: ${preview.message}` : preview.message))}
          </p>
          <FailureNote failure={failure ?? (!missing && answer.isCurrent ? answer.failure : undefined)} />
          {isCopied('command') && isDirty && (
            <p className="quiet">The command reads the file, so save your edits first.</p>
          )}
          {preview && custom?.Figure && <custom.Figure preview={preview} />}
          {preview && (
            <Preview
              preview={preview}
              ticks={ticks}
              onTicks={changeTicks}
              onPlace={(place) => {
                close();
                goTo(place);
              }}
            />
          )}
        </div>
      </div>
    </Dialog>
  );
}
