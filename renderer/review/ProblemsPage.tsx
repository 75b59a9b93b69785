import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { counted } from '../../shared/values/wording';
import { goTo } from '../state/navigation';
import { inBackground } from '../state/notices';
import type { PageProps } from '../state/page-kind';
import { runCommand } from '../ui/commands';
import { ProblemTable } from '../ui/FailureNote';
import { Button, EmptyState } from '../ui/fields';

export function ProblemsPage({ problems: found }: PageProps): ReactNode {
  const hasErrors = found?.problems.some(({ kind }) => kind === 'error');
  return (
    <section className="pane" aria-label="Problems" data-pane="page">
      <div className="pane-bar">
        <h1>Problems</h1>
        <span className="row-count spacer">
          {found && `${found.isComplete ? '' : 'The first '}${counted(found.count, 'problem')}`}
        </span>
        <Button disabled={!hasErrors} onClick={() => inBackground(runCommand({ name: 'clearErrors', input: {} }))}>
          Clear all error marks
        </Button>
      </div>
      {found?.count === 0 ? (
        <EmptyState icon={CircleCheck} title="No problems">
          <p>Rows that carry an error, or break a key or a rule, are listed here.</p>
        </EmptyState>
      ) : (
        <div className="page-body flush">
          {found && <ProblemTable problems={found.problems} onPick={(problem) => goTo(problem)} />}
        </div>
      )}
    </section>
  );
}
