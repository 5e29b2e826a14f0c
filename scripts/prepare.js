// npm runs this before it packs the checkout, also for an install from git. A package carries its bundles, and builds
// its engine where it first runs.
import { fail } from './commands.js';
import { setUpBundles } from './setup.js';

if (!process.env.TOMOMECH_SETTING_UP) await setUpBundles(true).catch(fail);
