// Every tool. The menus, dialogs, verbs and schemas are all made from this list.

export { appendTool } from './append/append-tool';
export { cleanTool } from './clean/clean-tool';
export { combineTool } from './combine/combine-tool';
export { compareTool } from './compare/compare-tool';
export { copyTool } from './copy/copy-tool';
export { dedupeTool } from './dedupe/dedupe-tool';
export { deleteTool } from './change-where/delete-tool';
export { distinctTool } from './distinct/distinct-tool';
export { extractTool } from './extract/extract-tool';
export { groupTool } from './group/group-tool';
export { joinTool } from './join/join-tool';
export { lookupTool } from './lookup/lookup-tool';
export { mergeTool } from './merge/merge-tool';
export { numberTool } from './number/number-tool';
export { parentTool } from './parent/parent-tool';
export { searchTool } from './search/search-tool';
export { splitTool } from './split/split-tool';
export { unifyTool } from './unify/unify-tool';
export { unpivotTool } from './unpivot/unpivot-tool';
export { updateTool } from './change-where/update-tool';
