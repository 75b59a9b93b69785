import * as Menu from '@radix-ui/react-dropdown-menu';
import { Fragment } from 'react';
import { type ActionId, ACTIONS } from '../../shared/actions';
import { isEnabled, runAction, shortcutOf } from '../state/action-registry';
import { showOverlay } from '../state/overlays';

/** Shows groups of actions at a point. Those that do not apply are left out. */
export async function showContextMenu(x: number, y: number, groups: readonly (readonly ActionId[])[]): Promise<void> {
  const shown = groups.map((group) => group.filter(isEnabled)).filter((group) => group.length > 0);
  const chosen = await showOverlay<ActionId>((close) => (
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
          <Fragment key={group[0]}>
            {at > 0 && <Menu.Separator className="menu-separator" />}
            {group.map((id) => (
              <Menu.Item key={id} className="menu-item" onSelect={() => close(id)}>
                {ACTIONS[id].label}
                <kbd aria-hidden>{shortcutOf(id)}</kbd>
              </Menu.Item>
            ))}
          </Fragment>
        ))}
      </Menu.Content>
    </Menu.Root>
  ));
  if (chosen) runAction(chosen);
}
