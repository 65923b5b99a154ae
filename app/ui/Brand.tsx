import type { ReactElement } from 'react';

export function Brand(): ReactElement {
  return (
    <h1 className="brand">
      <img src="icon.svg" alt="" width={22} height={22} />
      <span className="wide-only">Meniscus</span>
    </h1>
  );
}
