import * as Menu from '@radix-ui/react-dropdown-menu';
import { Fragment } from 'react';
import { type ActionId, ACTIONS } from '../../shared/protocol/actions';
import { isEnabled, runAction, shortcutOf } from '../state/action-registry';
import { showOverlay } from '../state/overlays';

interface MenuItem<Id> {
  readonly id: Id;
  readonly label: string;
  readonly hint?: string;
}

/** Shows groups of actions at a point. Those that do not apply are left out. */
export async function showContextMenu(x: number, y: number, groups: readonly (readonly ActionId[])[]): Promise<void> {
  const itemOf = (id: ActionId): MenuItem<ActionId> => ({ id, label: ACTIONS[id].label, hint: shortcutOf(id) });
  const chosen = await showMenu(
    x,
    y,
    groups.map((group) => group.filter(isEnabled).map(itemOf)),
  );
  if (chosen) runAction(chosen);
}

export function showMenu<Id extends string>(
  x: number,
  y: number,
  groups: readonly (readonly MenuItem<Id>[])[],
): Promise<Id | undefined> {
  const shown = groups.filter((group) => group.length > 0);
  return showOverlay<Id>((close) => (
    <Menu.Root open modal={false} onOpenChange={() => close()}>
      <Menu.Trigger className="menu-anchor" aria-label="Actions" style={{ left: x, top: y }} />
      <Menu.Content
        className="menu"
        align="start"
        collisionPadding={8}
        loop
        onCloseAutoFocus={(event) => event.preventDefault()}
      >
        {shown.map((group, at) => (
          <Fragment key={group[0].id}>
            {at > 0 && <Menu.Separator className="menu-separator" />}
            {group.map(({ id, label, hint }) => (
              <Menu.Item key={id} className="menu-item" onSelect={() => close(id)}>
                {label}
                <kbd aria-hidden>{hint}</kbd>
              </Menu.Item>
            ))}
          </Fragment>
        ))}
      </Menu.Content>
    </Menu.Root>
  ));
}
