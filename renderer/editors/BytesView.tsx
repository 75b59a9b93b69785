import type { ReactNode } from 'react';
import { byteKind, describeBytes } from '../../shared/protocol/messages/bytes';
import { BYTES } from '../../shared/values/types/bytes';

const SHOWN_BYTES = 128;

/** A picture if the bytes are one, and otherwise their beginning in hexadecimal. */
export function BytesView({ base64, name }: { base64: string | null; name: string }): ReactNode {
  if (base64 === null) return <span className="null">null</span>;
  const bytes = BYTES.parse(base64);
  const kind = byteKind(bytes);
  const hex = Array.from(bytes.subarray(0, SHOWN_BYTES), (byte) => byte.toString(16).padStart(2, '0')).join(' ');
  return (
    <figure className="bytes-view">
      {kind?.imageType ? (
        <img
          alt={name}
          src={`data:${kind.imageType};base64,${kind.offset > 0 ? BYTES.format(bytes.subarray(kind.offset)) : base64}`}
        />
      ) : (
        <code>{hex + (bytes.length > SHOWN_BYTES ? ' …' : '')}</code>
      )}
      <figcaption className="quiet">{describeBytes(bytes)}</figcaption>
    </figure>
  );
}
