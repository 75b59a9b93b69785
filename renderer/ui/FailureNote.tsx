import { CircleAlert } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import type { Failure, Problem } from '../../shared/protocol/messages/failure';
import { counted } from '../../shared/values/wording';
import { Button, formatCount } from './fields';

/** Why something was refused, with the rows that stand in its way. */
export function FailureNote({
  failure,
  onPick,
}: {
  failure: Failure | undefined;
  onPick?: (problem: Problem) => void;
}): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  useEffect(() => {
    ref.current?.scrollIntoView({ block: 'nearest' });
  }, [failure]);
  if (!failure) return null;
  const { message, problems, problemCount = 0 } = failure;
  return (
    <div ref={ref} className="note error" role="alert">
      <CircleAlert />
      <div>
        <p>{problems ? `${message}, because of ${counted(problemCount, 'problem')}. Nothing was changed.` : message}</p>
        {problems && <ProblemTable problems={problems} onPick={onPick} />}
      </div>
    </div>
  );
}

export function ProblemTable({
  problems,
  onPick,
}: {
  problems: readonly Problem[];
  onPick?: (problem: Problem) => void;
}): ReactNode {
  return (
    <div className="list-table-scroll" tabIndex={0} role="group" aria-label="Rows with problems">
      <table className="list-table">
        <thead>
          <tr>
            <th>Where</th>
            <th>Row</th>
            <th>Problem</th>
          </tr>
        </thead>
        <tbody>
          {problems.map((problem, at) => {
            const row = problem.position > 0 ? ` row ${formatCount(problem.position)}` : '';
            const column = problem.column ? `, ${problem.column}` : '';
            const place = problem.table + row + column;
            return (
              <tr key={at}>
                <td>
                  {onPick && problem.position > 0 ? (
                    <Button kind="inline" onClick={() => onPick(problem)}>
                      {place}
                    </Button>
                  ) : (
                    place
                  )}
                </td>
                <td>{problem.summary}</td>
                <td>{problem.message}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}
