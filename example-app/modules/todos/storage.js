const KEY = 'kith-todos';

const isTodo = (todo) => Number.isInteger(todo?.id) && typeof todo.text === 'string' && typeof todo.done === 'boolean';

/** The list as this page last read or wrote it. */
let known;

/** Gives the stored list, or nothing if this page has it already. Storage may be off, or hold something else. */
export function loadTodos() {
  try {
    const todos = JSON.parse(localStorage.getItem(KEY) ?? '[]').filter(isTodo);
    if (JSON.stringify(todos) === known) return undefined;
    known = JSON.stringify(todos);
    return todos;
  } catch {
    return undefined;
  }
}

export function saveTodos(todos) {
  const text = JSON.stringify(todos);
  // Writing back what was only read could undo what another tab has written since.
  if (text === known) return;
  try {
    localStorage.setItem(KEY, text);
    known = text;
  } catch (error) {
    console.warn('The todos will last only until this page is closed.', error);
  }
}
