import { Database, FilePlus2, FileText, FolderOpen, Folders, Import, type LucideIcon, Store } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ActionId } from '../../shared/protocol/actions';
import type { ShellState } from '../../shared/protocol/requests';
import { shell } from '../ipc/connection';
import { runAction } from '../state/action-registry';
import { inBackground } from '../state/notices';
import { Logo } from './Logo';
import { RecoveryOffers } from './RecoveryOffers';

const CHOICES: readonly [ActionId, LucideIcon, title: string, detail: string][] = [
  ['open', FolderOpen, 'Open…', 'DataSet XML, JSON, CSV, Excel or SQLite'],
  ['openFolder', Folders, 'Open a folder…', 'CSV files that belong together'],
  ['connect', Database, 'Connect…', 'A PostgreSQL server'],
  ['newDocument', FilePlus2, 'New', 'An empty data set'],
  ['openSample', Store, 'Sample shop', 'Customers, orders and products to try things on'],
];

export function StartScreen({ state }: { state: ShellState }): ReactNode {
  return (
    <main className="start">
      <div className="start-body">
        <header>
          <Logo />
          <div>
            <h1>Rowhouse</h1>
            <p className="quiet">A spreadsheet for related tables</p>
          </div>
        </header>
        <RecoveryOffers />
        <div className="start-columns">
          <div className="start-choices">
            {CHOICES.map(([action, Icon, title, detail]) => (
              <button key={action} type="button" className="start-choice" onClick={() => runAction(action)}>
                <Icon />
                <span>
                  <strong>{title}</strong> <span className="quiet">{detail}</span>
                </span>
              </button>
            ))}
          </div>
          <section className="start-recent" aria-label="Recent files">
            <h2>Recent</h2>
            {state.recent.length === 0 && <p className="quiet">Files that you open will be listed here.</p>}
            {state.recent.slice(0, 7).map(({ name, folder }, position) => (
              <button
                key={`${folder}/${name}`}
                type="button"
                className="nav-item"
                title={folder}
                onClick={() => inBackground(shell('openRecent', { position }))}
              >
                <FileText /> <span>{name}</span> <span className="nav-name quiet">{folder}</span>
              </button>
            ))}
          </section>
        </div>
        <p className="drop-hint">
          <Import /> Drop a file or a folder anywhere in this window
        </p>
      </div>
    </main>
  );
}
