export const editorErrors = {
  EDIT_REFUSED: 'An edit cannot be made without changing more than was asked, or without breaking the file.',
  EDIT_DISCARDS: 'A field’s new type has no place for some of its keywords or nested fields, so the editor asks first.',
  EDIT_CONFLICT: 'The file has changed since the version that an edit, an undo or a redo was made on.',
  EDIT_UNKNOWN_FILE: 'The editor was asked for a file that it does not list, such as one that has just been deleted.',
  EDITOR_START: '`edit` was run in production, or cannot listen on its port.',
  PREVIEW_TIMEOUT: 'A preview in the editor ran past its time limit.',
};
