// Runs in the browser: one round of the four operations, on one rival's table.
const ROWS = 1000;
const WORDS = ['quiet', 'amber', 'narrow', 'oak', 'harbour', 'lantern', 'meadow'];

function rowsOf(round) {
  return Array.from({ length: ROWS }, (_, index) => {
    const id = round * ROWS + index + 1;
    return { id, label: [7, 5, 3].map((period) => WORDS[id % period]).join(' ') };
  });
}

/** Milliseconds from the change to the end of layout. Painting comes after. */
async function timeOf(change) {
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const start = performance.now();
  change();
  // One turn for a batch of updates, and one for the mutation observers that it wakes.
  await undefined;
  await undefined;
  document.body.getBoundingClientRect();
  return performance.now() - start;
}

/** For each operation, its time, and the table as it then is if `isChecked`. */
export async function play(rival, round, isChecked) {
  const rows = rowsOf(round);
  const changes = {
    create: () => rival.create(rows),
    update: () => rival.update(),
    swap: () => rival.swap(1, ROWS - 2),
    clear: () => rival.clear(),
  };
  const results = {};
  for (const [name, change] of Object.entries(changes)) {
    const time = await timeOf(change);
    const html = isChecked && document.querySelector('table').outerHTML.replace(/<!--.*?-->/g, '');
    results[name] = { time, html };
  }
  return results;
}
