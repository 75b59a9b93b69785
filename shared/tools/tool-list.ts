// Every tool. The menus, dialogs, verbs and schemas are all made from this list.

export { appendTool } from './append';
export { cleanTool } from './clean';
export { combineTool } from './combine';
export { compareTool } from './compare';
export { copyTool } from './copy';
export { dedupeTool } from './dedupe';
export { deleteTool } from './delete';
export { distinctTool } from './distinct';
export { extractTool } from './extract';
export { groupTool } from './group';
export { joinTool } from './join';
export { lookupTool } from './lookup';
export { mergeTool } from './merge';
export { numberTool } from './number';
export { parentTool } from './parent';
export { searchTool } from './search';
export { splitTool } from './split';
export { unifyTool } from './unify';
export { unpivotTool } from './unpivot';
export { updateTool } from './update';
