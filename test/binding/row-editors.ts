export const people = (count) => Array.from({ length: count }, (_item, id) => ({ id, name: `P${id}` }));

/** A list whose rows each hide an editor. */
export const withEditor = (editor) => ({
  a: {
    Template: 'each person in $.people\n  m.ui.row(key=person.id name=person.name)\nb(on:click=$.people.pop())',
  },
  row: { Template: 'p(on:click=$.open = true)= $.name\nif $.open\n  m.ui.editor(name=$.name)' },
  editor,
});

export const WITH_DEFAULT = {
  Defaults: { draft: { tags: [] } },
  Template: 'button(on:click=$.draft.tags.push($.name))= $.draft.tags.join()',
};
