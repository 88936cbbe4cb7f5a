import { withProject } from '../support/project.js';
import { describeInBrowser } from './browser.js';
import { testComponents, testPages } from './pages.js';

describeInBrowser('pages under Vite', () => {
  testPages(withProject);
  testComponents(withProject);
});
