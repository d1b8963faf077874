import './parts/tokens.css';
import './parts/parts.css';
import './parts/controls.css';
import { CSPProvider } from '@base-ui/react/csp-provider';
import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { queryClient } from './api/queries.ts';
import { App } from './app/app.tsx';
import { applyPreferences } from './words/preferences.ts';

applyPreferences();
createRoot(document.body.appendChild(document.createElement('div'))).render(
  <CSPProvider disableStyleElements>
    <QueryClientProvider client={queryClient}>
      <App />
    </QueryClientProvider>
  </CSPProvider>,
);
