/** In a file of its own, so that every command can look for the journal without loading the rest. */
export const JOURNAL = '.vengeance-journal.json';
