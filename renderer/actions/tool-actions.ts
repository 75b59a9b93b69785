import { useApp } from '../state/app-state';
import { CompareTool, DeleteTool, MergeTool, UpdateTool } from '../tools/changing-tools';
import { GroupTool } from '../tools/GroupTool';
import { LookupTool } from '../tools/LookupTool';
import { AppendTool, DistinctTool, JoinTool, NumberTool } from '../tools/reshaping-tools';
import { toolOpener } from '../tools/ToolDialog';
import { onColumn, onTable } from './handler-kinds';

export const TOOL_ACTIONS = {
  lookupTool: onTable(toolOpener(LookupTool)),
  groupTool: onTable(toolOpener(GroupTool)),
  numberTool: onTable(toolOpener(NumberTool)),
  distinctTool: onTable(toolOpener(DistinctTool)),
  profileColumn: onColumn(() => useApp.setState({ showsInspector: true, inspects: 'column' })),
  joinTool: onTable(toolOpener(JoinTool)),
  appendTool: onTable(toolOpener(AppendTool)),
  compareTool: onTable(toolOpener(CompareTool)),
  mergeTool: onTable(toolOpener(MergeTool)),
  updateTool: onTable(toolOpener(UpdateTool)),
  deleteTool: onTable(toolOpener(DeleteTool)),
};
