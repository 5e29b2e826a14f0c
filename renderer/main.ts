import '@fontsource-variable/inter';
import '@fontsource/noto-sans-kr/400.css';
import '@fontsource/noto-sans-sc/400.css';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import App from './App.vue';
import './styles/controls.css';
import './styles/theme.css';

// The cookie has taken over from the token, which should stay out of bookmarks and screenshots.
if (location.search) history.replaceState(null, '', location.pathname);

createApp(App).use(createPinia()).mount('#app');
