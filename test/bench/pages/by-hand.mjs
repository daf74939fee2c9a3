// The limit: the pages as the fastest string code that we could write. It has no components, knows which values
// are numbers, escapes a repeated value once, and folds the markup around each branch into it, to join fewer strings.
// biome-ignore-all lint/style/useTemplate: sums are faster than template literals, which convert each part.
const SPECIAL = /["&<>]/;

function escaped(text) {
  if (!SPECIAL.test(text)) return text;
  let html = '';
  let copied = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 62) continue;
    const entity = code === 38 ? '&amp;' : code === 60 ? '&lt;' : code === 62 ? '&gt;' : code === 34 ? '&quot;' : '';
    if (entity === '') continue;
    html += text.slice(copied, index) + entity;
    copied = index + 1;
  }
  return html + text.slice(copied);
}

function top({ title, user }) {
  const heading = escaped(title);
  let html = '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><title>' + heading;
  html = html + '</title></head><body><header><a href="/">Shop</a><span class="user">' + escaped(user.name);
  return html + '</span></header><main><h1>' + heading;
}

function results(locals) {
  const { products } = locals;
  let html = top(locals) + '</h1><p>' + products.length + ' results for ' + escaped(locals.query) + '</p>';
  for (let index = 0; index < products.length; index++) {
    const { id, name, image, summary, tags, stock, price } = products[index];
    const shown = escaped(name);
    html = html + (index < 3 ? '<article class="card featured" data-id="' : '<article class="card" data-id="') + id;
    html = html + '"><img src="' + escaped(image) + '" alt="' + shown + '" loading="lazy"><h2><a href="/products/';
    html = html + id + '">' + shown + '</a></h2><p class="summary">' + escaped(summary);
    for (let tag = 0; tag < tags.length; tag++) {
      html += tag
        ? '</span></li><li><span class="badge plain">'
        : '</p><ul class="tags"><li><span class="badge plain">';
      html += escaped(tags[tag]);
    }
    if (stock > 0) {
      html += tags.length ? '</span></li></ul><p class="price">' : '</p><ul class="tags"></ul><p class="price">';
      html = html + escaped(price) + ' €</p><footer><button type="button">Add to basket</button></footer></article>';
    } else {
      html += tags.length ? '</span></li>' : '</p><ul class="tags">';
      html +=
        '</ul><p class="sold-out">Sold out</p><footer><button type="button" disabled>Add to basket</button></footer></article>';
    }
  }
  return html + '</main><footer>Made in London</footer></body></html>';
}

function small(locals) {
  const { fields } = locals;
  let html = top(locals) + '</h1><p><span class="badge loud">' + escaped(locals.plan);
  html += '</span></p><form method="post">';
  for (let index = 0; index < fields.length; index++) {
    const { name, label, value, error } = fields[index];
    html = html + (error ? '<label class="field invalid"><span>' : '<label class="field"><span>') + escaped(label);
    html = html + '</span><input name="' + escaped(name) + '" value="' + escaped(value);
    html = error ? html + '"><small>' + escaped(error) + '</small></label>' : html + '"></label>';
  }
  return html + '<button>Save</button></form></main><footer>Made in London</footer></body></html>';
}

function table(locals) {
  const { orders } = locals;
  let html = top(locals) + '</h1><table><tbody>';
  for (let index = 0; index < orders.length; index++) {
    const { id, customer, date, items, total, status, late } = orders[index];
    html += late ? '<tr class="order late"><td><a href="/orders/' : '<tr class="order"><td><a href="/orders/';
    html = html + id + '">' + id + '</a></td><td>' + escaped(customer) + '</td><td>' + escaped(date);
    html = html + '</td><td class="number">' + items + '</td><td class="number">' + escaped(total);
    html = html + '</td><td>' + escaped(status) + '</td></tr>';
  }
  return html + '</tbody></table></main><footer>Made in London</footer></body></html>';
}

function widgets({ user, email, city, plan, status, since, orders, returns, spent, points }) {
  const next = '</li><li class="item">';
  let html = '<ul><li class="item">' + escaped(user.name) + next + escaped(email) + next + escaped(city) + next;
  html = html + escaped(plan) + next + escaped(status) + next + escaped(since);
  html = html + '</li></ul><dl><div class="stat"><dt>Orders</dt><dd>' + orders;
  html = html + '</dd></div><div class="stat"><dt>Returns</dt><dd>' + returns;
  html = html + '</dd></div><div class="stat"><dt>Spent</dt><dd>' + escaped(spent);
  return html + '</dd></div><div class="stat"><dt>Points</dt><dd>' + points + '</dd></div></dl>';
}

function cells({ rows }) {
  let html = '';
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    html = html + (index ? '</td></tr><tr><td>' : '<table><tbody><tr><td>') + escaped(row[0]);
    for (let column = 1; column < row.length; column++) {
      html = html + '</td><td>' + (column % 2 === 0 ? escaped(row[column]) : row[column]);
    }
  }
  return html + (rows.length ? '</td></tr></tbody></table>' : '<table><tbody></tbody></table>');
}

export default { results, small, table, widgets, cells };
