// By hand, as fast as we know how: a cloned row, kept text nodes, and one listener for the table.
const body = document.querySelector('tbody');
const template = document.createElement('tr');
template.innerHTML = '<td> </td><td><a class="label"> </a></td><td><button class="remove">Remove</button></td>';

let rows = [];

body.addEventListener('click', ({ target }) => {
  const element = target.closest('tr');
  if (target.matches('.label')) {
    body.querySelector('.selected')?.removeAttribute('class');
    element.className = 'selected';
  } else if (target.matches('.remove')) {
    rows.splice(element.sectionRowIndex, 1);
    element.remove();
  }
});

export function create(data) {
  rows = data.map(({ id, label }) => {
    const element = template.cloneNode(true);
    const text = element.firstChild.nextSibling.firstChild.firstChild;
    element.firstChild.firstChild.data = id;
    text.data = label;
    body.appendChild(element);
    return { label, element, text };
  });
}

export function update() {
  for (let index = 0; index < rows.length; index += 10) {
    rows[index].label += ' !!!';
    rows[index].text.data = rows[index].label;
  }
}

export function swap(one, other) {
  const [first, second] = [rows[one].element, rows[other].element];
  const afterSecond = second.nextSibling;
  body.insertBefore(second, first);
  body.insertBefore(first, afterSecond);
  [rows[one], rows[other]] = [rows[other], rows[one]];
}

export function clear() {
  body.textContent = '';
  rows = [];
}
