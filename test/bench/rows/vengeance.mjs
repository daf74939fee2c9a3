// The table of live/modules/bench/table.md, driven as a host page would.
const { $ } = window.Vengeance.instance(document.querySelector('table'));

export function create(rows) {
  $.rows = rows;
}

export function update() {
  const { rows } = $;
  for (let index = 0; index < rows.length; index += 10) rows[index].label += ' !!!';
}

export function swap(one, other) {
  const { rows } = $;
  [rows[one], rows[other]] = [rows[other], rows[one]];
}

export function clear() {
  $.rows = [];
}
