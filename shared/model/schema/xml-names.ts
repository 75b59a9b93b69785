import { optionalText, requireText } from '../../values/arguments';
import { ArgumentError } from '../../values/errors';
import { quoted } from '../../values/wording';
import type { Annotations } from '../arguments/options';
import type { Workspace } from '../workspace';

// A namespace and a prefix are annotations, since only XML has a use for them.

export const NAMESPACE = 'xml.namespace';
export const PREFIX = 'xml.prefix';

interface Named {
  annotations: Annotations;
  readonly workspace: Workspace;
}

/** With null, the item inherits its owner's namespace again. */
export function setNamespace(item: Named, namespace: string | null): void {
  annotate(item, NAMESPACE, namespace === null ? undefined : requireText(namespace, 'A namespace'));
}

export function setPrefix(item: Named, given: string): void {
  const prefix = optionalText(given, 'A prefix');
  if (prefix && !isFreePrefix(prefix)) throw new ArgumentError(`${quoted(prefix)} cannot be an XML prefix.`);
  annotate(item, PREFIX, prefix || undefined);
}

/** Whether a prefix is well-formed, and is none of those that DataSet XML uses itself. */
export function isFreePrefix(prefix: string): boolean {
  return /^(?!xml|(xs|xsi|msdata|msprop|diffgr)$)[a-z_][\w.-]*$/i.test(prefix);
}

function annotate(item: Named, name: string, text: string | undefined): void {
  const { [name]: _old, ...others } = item.annotations;
  item.workspace.assign(item, 'annotations', text === undefined ? others : { ...others, [name]: text });
}
