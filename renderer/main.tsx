import { createRoot } from 'react-dom/client';
import { App } from './app/App';
import { startUp } from './app/start-up';
import { inBackground } from './state/notices';
import './styles/index.css';

createRoot(document.getElementById('root') as HTMLElement).render(<App />);
inBackground(startUp());
