/** A writer counts its rows here, for whoever shows how far it has got. */
export interface WriteProgress {
  rows: number;
}
