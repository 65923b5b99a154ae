import type { ReactElement, ReactNode } from 'react';

interface Props {
  title: string;
  about: ReactNode;
  /** These controls go under the text. */
  settings?: ReactNode;
  /** The children are the offer's buttons. */
  children?: ReactNode;
}

/** Shows one of the things that a dialog can do. */
export function Offer({ title, about, settings, children }: Props): ReactElement {
  return (
    <section className="offer">
      <div>
        <h3>{title}</h3>
        <p className="prose">{about}</p>
        {settings && <div className="settings">{settings}</div>}
      </div>
      <div className="choice">{children}</div>
    </section>
  );
}
