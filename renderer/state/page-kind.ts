import type { LucideIcon } from 'lucide-react';
import type { ComponentType } from 'react';
import type { ActionId } from '../../shared/protocol/actions';
import type { DocumentStatus, SchemaInfo } from '../../shared/protocol/messages/document-state';
import type { DocumentApi } from '../../shared/protocol/requests';

export interface PageProps {
  readonly schema: SchemaInfo;
  readonly status: DocumentStatus;
  /** Missing until they have been looked for. */
  readonly problems: ReturnType<DocumentApi['problems']> | undefined;
}

/** Something that the window can show in place of a table. `renderer/app/page-kinds.ts` lists them. */
export interface PageKind {
  /** Draws the page. A heavy one is loaded with `lazy`. */
  readonly Content: ComponentType<PageProps>;
  readonly icon: LucideIcon;
  /** Actions on a table are off on this page, since they would seem to be about what it shows. */
  readonly hidesTable?: boolean;
  /** Without a table, the offer to make one is shown in its place. */
  readonly needsTable?: boolean;
  /** Is called just before a page is shown, with its name if it is a stored one. */
  onShow?(name: string | null): void;
  readonly link?: PageLink;
  readonly stored?: StoredPageList;
}

/** An entry at the foot of the navigator. A kind without one shows only its stored pages. */
export interface PageLink {
  readonly label: string;
  badge?(props: PageProps): Badge | undefined;
}

export interface Badge {
  readonly count: number;
  readonly isAtLeast?: boolean;
  readonly tone: 'changes' | 'problems';
}

/** A section of the navigator, with the pages of one kind that are stored with the document. */
export interface StoredPageList {
  readonly heading: string;
  readonly addAction: ActionId;
  readonly menu: ActionId[][];
  /** The heading and its button are there even before the first page, as soon as there is a table. */
  readonly isAlwaysOffered?: boolean;
  pagesIn(schema: SchemaInfo): readonly { readonly name: string }[];
}
