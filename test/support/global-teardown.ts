declare const removeTestRunDir: () => Promise<void>;

export default async function globalTeardown() {
  await removeTestRunDir();
}
