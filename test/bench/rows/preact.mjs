// Keyed rows, each of which renders again only if its own data has changed.
import { Component, h, render } from 'preact';

let rows = [];
let selected = 0;

class Row extends Component {
  shouldComponentUpdate({ row, isSelected }) {
    return row !== this.props.row || isSelected !== this.props.isSelected;
  }

  render({ row, isSelected }) {
    const remove = () => create(rows.filter((other) => other !== row));
    const select = () => {
      selected = row.id;
      create(rows);
    };
    return h(
      'tr',
      { class: isSelected ? 'selected' : undefined },
      h('td', null, row.id),
      h('td', null, h('a', { class: 'label', onClick: select }, row.label)),
      h('td', null, h('button', { class: 'remove', onClick: remove }, 'Remove')),
    );
  }
}

export function create(next) {
  rows = next;
  const children = rows.map((row) => h(Row, { key: row.id, row, isSelected: row.id === selected }));
  render(children, document.querySelector('tbody'));
}

export function update() {
  create(rows.map((row, index) => (index % 10 === 0 ? { ...row, label: `${row.label} !!!` } : row)));
}

export function swap(one, other) {
  create(rows.with(one, rows[other]).with(other, rows[one]));
}

export function clear() {
  create([]);
}
