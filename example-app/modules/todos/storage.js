const KEY = 'kith-todos';

const isTodo = (todo) => Number.isInteger(todo?.id) && typeof todo.text === 'string' && typeof todo.done === 'boolean';

/** Storage may be switched off, or hold something else under our key. */
export function loadTodos() {
  try {
    return JSON.parse(localStorage.getItem(KEY)).filter(isTodo);
  } catch {
    return [];
  }
}

export function saveTodos(todos) {
  const text = JSON.stringify(todos);
  try {
    localStorage.setItem(KEY, text);
  } catch (error) {
    console.warn('The todos will last only until this page is closed.', error);
  }
}
