/**
 * A row for each name that `measure` succeeds on. A failure is reported and
 * sets the exit code, but does not cost the other rows.
 */
export async function measureEach(names, measure) {
  const rows = [];
  for (const name of names) {
    console.error(`Measuring ${name}`);
    try {
      rows.push({ name, ...(await measure(name)) });
    } catch (error) {
      console.error(`${name} failed: ${[error.message, error.frame].filter(Boolean).join('\n')}`);
      process.exitCode = 1;
    }
  }
  return rows;
}
