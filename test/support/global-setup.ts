import { createTemporaryFolder } from '../../packages/system/src/files/temporary-folder.ts';

/** Only makes room: the first test that needs the shared PostgreSQL starts it. */
export default function globalSetup() {
  const folder = createTemporaryFolder('yakan-test-');
  process.env['TEST_RUN_DIR'] = folder.dir;
  Object.assign(globalThis, { removeTestRunDir: () => folder.remove() });
}
