import '@fontsource-variable/inter/wght.css';
import './styles/tokens.css';
import './styles/layout.css';
import './styles/stage.css';
import './styles/controls.css';
import './styles/panel.css';
import './styles/dialogs.css';
import './styles/gallery.css';
import { createRoot } from 'react-dom/client';
import { openGpu } from '../src/index.ts';
import { App } from './App.tsx';
import { NoWebGpu } from './NoWebGpu.tsx';
import { Session } from './session/session.ts';
import { startUp } from './session/startup.ts';

const root = createRoot(document.getElementById('root') as HTMLElement);

openGpu().then(
  (gpu) => {
    const session = new Session(gpu);
    void startUp(session);
    root.render(<App session={session} />);
  },
  (error: unknown) => root.render(<NoWebGpu error={error} />),
);
