import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/source-serif-4/opsz.css';
import { mount } from 'svelte';
import App from './App.svelte';
import { desktopBridge } from './bridge/desktop.ts';
import { httpBridge } from './bridge/http.ts';
import './styles/tokens.css';
import './styles/base.css';

// The server has swapped the token in the address for a cookie. It should not linger in the browser's history.
if (location.search) history.replaceState(null, '', location.pathname);

mount(App, {
  target: document.body,
  props: { bridge: window.evengain ? desktopBridge(window.evengain) : httpBridge() },
});
